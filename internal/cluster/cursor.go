package cluster

import (
	"encoding/json"
	"time"
)

const (
	publishedSnapshot = "cluster:published"
	followedSnapshot  = "cluster:followed"
)

// cursor is how far the store has been copied to the stream, or the stream to the store.
// Going back is always safe, since an event is known by its id.
type cursor struct {
	Stream int64 `json:"stream"` // when it was made, in Unix seconds
	Seq    int64 `json:"seq"`
}

func restoreCursor(snapshot []byte) (c cursor) {
	if json.Unmarshal(snapshot, &c) != nil || c.Seq < 0 {
		return cursor{}
	}
	return c
}

// within starts again if the stream is not the one that the cursor was made for.
func (c *cursor) within(created time.Time) {
	if c.Stream != created.Unix() {
		*c = cursor{Stream: created.Unix()}
	}
}

func (c cursor) snapshot(name string) map[string][]byte {
	state, _ := json.Marshal(c) // numbers do not fail
	return map[string][]byte{name: state}
}
