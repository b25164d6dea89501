package main

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/prometheus/procfs"
	"golang.org/x/sys/cpu"
)

// usage is what a process has taken so far.
type usage struct{ cpuSeconds, memory, peakMemory float64 }

func usageOf(p procfs.Proc) (usage, error) {
	stat, err := p.Stat()
	if err != nil {
		return usage{}, err
	}
	status, err := p.NewStatus()
	return usage{stat.CPUTime(), float64(status.VmRSS), float64(status.VmHWM)}, err
}

// cpuDuring runs f, and returns the CPU seconds that each process took meanwhile.
func cpuDuring(f func() error, processes ...procfs.Proc) ([]float64, error) {
	took := make([]float64, len(processes))
	add := func(sign float64) error {
		for i, p := range processes {
			u, err := usageOf(p)
			if err != nil {
				return err
			}
			took[i] += sign * u.cpuSeconds
		}
		return nil
	}
	if err := add(-1); err != nil {
		return nil, err
	}
	if err := f(); err != nil {
		return nil, err
	}
	return took, add(1)
}

// udpSockets counts a process's sockets, and the datagrams that the kernel dropped because they were full.
func udpSockets(p procfs.Proc) (open, dropped int, err error) {
	files, err := p.FileDescriptorTargets()
	if err != nil {
		return 0, 0, err
	}
	system, err := procfs.NewDefaultFS()
	if err != nil {
		return 0, 0, err
	}
	sockets, err := system.NetUDP()
	for _, socket := range sockets {
		if slices.Contains(files, fmt.Sprintf("socket:[%d]", socket.Inode)) {
			open, dropped = open+1, dropped+int(*socket.Drops)
		}
	}
	return open, dropped, err
}

func hardware() (string, error) {
	system, err := procfs.NewDefaultFS()
	if err != nil {
		return "", err
	}
	processors, err := system.CPUInfo()
	if err != nil {
		return "", err
	}
	memory, err := system.Meminfo()
	if err != nil {
		return "", err
	}
	parts := []string{processors[0].ModelName, fmt.Sprintf("%d of %d cores", runtime.NumCPU(), len(processors))}
	if cpu.X86.HasAVX512F {
		parts = append(parts, "AVX-512")
	} else if cpu.X86.HasAVX2 {
		parts = append(parts, "AVX2")
	}
	return strings.Join(append(parts, fmt.Sprintf("%.0f GB of memory", float64(*memory.MemTotalBytes)/1e9)), ", "), nil
}
