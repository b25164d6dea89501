package cluster

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

const (
	wireVersion = 1
	// largestMessage is NATS's default limit.
	largestMessage = 1 << 20
)

// message is anything that crosses NATS: a line of JSON, and after it any audio.
type message interface {
	check(audio []byte) error
}

type envelope[M message] struct {
	Version int `json:"v"`
	Body    *M  `json:"body"`
}

// encode gives nothing for what JSON cannot hold, such as a NaN, and the reader refuses that.
func encode[M message](m M, audio []byte) []byte {
	head, err := json.Marshal(envelope[M]{wireVersion, &m})
	if err != nil {
		return nil
	}
	return append(append(head, '\n'), audio...)
}

func decode[M message](data []byte) (m M, audio []byte, err error) {
	head, audio, _ := bytes.Cut(data, []byte("\n"))
	var e envelope[M]
	if len(data) > largestMessage {
		return m, nil, errors.New("the message is too large")
	}
	switch err := json.Unmarshal(head, &e); {
	case e.Version != wireVersion:
		return m, nil, fmt.Errorf("the message is not of version %d", wireVersion)
	case err != nil:
		return m, nil, err
	case e.Body == nil:
		return m, nil, errors.New("the message is empty")
	}
	if err := (*e.Body).check(audio); err != nil {
		return m, nil, err
	}
	return *e.Body, audio, nil
}

// accept decodes a message, and counts it if it is refused.
func accept[M message](l *link, data []byte) (m M, audio []byte, ok bool) {
	m, audio, err := decode[M](data)
	if err != nil {
		l.metrics.refused.Inc()
	}
	return m, audio, err == nil
}
