package cluster

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/nats-io/nats.go"

	"mayday/alerts"
)

const (
	// clipGrows is how long after an event its clip may still land, or be replaced by the whole call.
	clipGrows = 10 * time.Second
	fetchTime = 2 * time.Second
)

type citedClip struct {
	spoken, cited time.Time
	published     int64 // bytes
}

// cite marks audio for the stream, where it outlives its listener. Routine audio is only fetched when played.
func (n *Node) cite(e alerts.Event) {
	if routine := e.Alert == "" && (e.Type == alerts.TypeTransmission || e.Type == alerts.TypePAR); e.Clip == "" || routine {
		return
	}
	if n.clips[e.Clip] == nil {
		n.clips[e.Clip] = &citedClip{spoken: e.Time}
	}
	n.clips[e.Clip].cited = time.Now()
}

func (n *Node) publishClips(s *session) error {
	for id, clip := range n.clips {
		if n.clipSize(id) > clip.published {
			if wav := n.readClip(id); wav != nil {
				data := encode(clipMessage{Run: n.run, ID: id, Time: clip.spoken}, wav)
				if err := n.append(s, clipSubject, token(id, fmt.Sprint(len(wav))), data); err != nil {
					return err
				}
				clip.published = int64(len(wav))
			}
		}
		if time.Since(clip.cited) > clipGrows {
			delete(n.clips, id)
		}
	}
	return nil
}

// keepClip never lets a call's first seconds replace the whole of it.
func (n *Node) keepClip(ctx context.Context, data []byte) {
	if m, wav, ok := accept[clipMessage](&n.link, data); ok && m.Run != n.run && int64(len(wav)) > n.clipSize(m.ID) {
		_, _ = n.store.SaveClip(ctx, m.ID, m.Time, wav) // if this fails, it is fetched when played
	}
}

// FetchClip brings a clip into the store, from any listener that has it.
func (n *Node) FetchClip(ctx context.Context, id string) {
	if s := n.current.Load(); s != nil && validID(id) {
		ctx, cancel := context.WithTimeout(ctx, fetchTime+n.config.patience())
		defer cancel()
		if reply, err := s.conn.RequestWithContext(ctx, fetchSubject, encode(fetchMessage{id}, nil)); err == nil {
			n.keepClip(ctx, reply.Data)
		}
	}
}

func (n *Node) serveClip(msg *nats.Msg) {
	if m, _, ok := accept[fetchMessage](&n.link, msg.Data); ok {
		if wav := n.readClip(m.ID); wav != nil {
			_ = msg.Respond(encode(clipMessage{Run: n.run, ID: m.ID}, wav)) // the asker gives up by itself
		}
	}
}

// clipSize is zero for a clip that is not kept.
func (n *Node) clipSize(id string) int64 {
	file, err := n.store.OpenClip(id)
	if err != nil {
		return 0
	}
	defer file.Close()
	size, _ := file.Seek(0, io.SeekEnd)
	return size
}

func (n *Node) readClip(id string) []byte {
	file, err := n.store.OpenClip(id)
	if err != nil {
		return nil
	}
	defer file.Close()
	wav, err := io.ReadAll(file)
	if err != nil {
		return nil
	}
	return wav
}
