package pipeline

import (
	"context"

	"mayday/audio"
)

// Review runs one timeline of recorded audio through the pipeline as fast as it can, and returns
// when all that was heard has reached the sink, even if the source failed or ctx ended.
// Several may run at once.
func (p *Pipeline) Review(ctx context.Context, name string, source audio.Source, sink Sink) error {
	g := p.newGroup(name, exact, sink)
	defer g.close()
	ears := map[string]*ear{}
	var order []*ear
	err := source.Run(ctx, func(c audio.Chunk) {
		e := ears[c.Channel]
		if e == nil {
			e = p.newEar(g, c.Channel, place{file: c.File})
			ears[c.Channel], order = e, append(order, e)
		}
		e.hear(c)
		g.awaitRoom()
	})
	for _, e := range order {
		e.end()
		e.advance(e.now())
	}
	return err
}
