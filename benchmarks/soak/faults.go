package main

import (
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// injected counts the faults, so that the report shows what was really tried.
var injected = &tally{counts: map[string]int{}}

type tally struct {
	mu     sync.Mutex
	counts map[string]int
}

func (t *tally) add(fault string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.counts[fault]++
}

func (t *tally) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var parts []string
	for _, fault := range slices.Sorted(maps.Keys(t.counts)) {
		parts = append(parts, fmt.Sprintf("%s: %d", fault, t.counts[fault]))
	}
	return strings.Join(parts, ", ")
}

func garbage(size int) []byte {
	data := make([]byte, size)
	rand.Read(data)
	return data
}
