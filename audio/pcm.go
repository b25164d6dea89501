package audio

import (
	"context"
	"errors"
	"io"

	"mayday/internal/source/pcm"
)

// PCM is a [Source] of headerless mono signed 16-bit little-endian samples, as
// rtl_fm writes them. It ends when Input does.
type PCM struct {
	Channel string
	Input   io.Reader
	// Rate is Input's sample rate in hertz.
	Rate int
}

// Run implements [Source]. It returns as soon as ctx is done, even if that
// leaves a read of Input pending, as it must on a terminal or a pipe.
func (p PCM) Run(ctx context.Context, emit func(Chunk)) error {
	reader, err := pcm.NewReader(p.Input, pcm.Format{Encoding: pcm.S16, Rate: p.Rate, Channels: 1})
	if err != nil {
		return err
	}
	type result struct {
		n   int
		err error
	}
	samples, results := make([]float32, Rate), make(chan result, 1)
	wanted := make(chan struct{})
	defer close(wanted)
	go func() {
		for range wanted {
			n, err := reader.Read(samples)
			results <- result{n, err}
		}
	}()
	for ctx.Err() == nil {
		wanted <- struct{}{}
		select {
		case <-ctx.Done():
		case read := <-results:
			emit(Chunk{Channel: p.Channel, Samples: samples[:read.n], End: read.err != nil})
			if errors.Is(read.err, io.EOF) {
				return nil
			} else if read.err != nil {
				return read.err
			}
		}
	}
	return ctx.Err()
}
