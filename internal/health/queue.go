package health

import (
	"fmt"
	"time"

	"mayday/internal/recognition"
)

const (
	backlogCalls = 100
	backlogWait  = 30 * time.Second
	queueSettle  = 30 * time.Second
)

// LookAtQueue judges the recogniser's queue, and the uploads that have not been through it.
func LookAtQueue(q recognition.QueueStatus, uploads int) (conditions []Condition) {
	if q.Stuck > 0 {
		detail := "Speech recognition is stuck. Maydays are still spotted, but their words and answers may not be heard."
		conditions = append(conditions, Condition{Key{Kind: Recogniser}, detail, queueSettle})
	}
	if waiting := max(q.Waiting, uploads); waiting >= backlogCalls || q.Oldest >= backlogWait {
		detail := fmt.Sprintf("Speech recognition is behind, with %d calls waiting. Maydays go first; other transcripts are late.", waiting)
		conditions = append(conditions, Condition{Key{Kind: Backlog}, detail, queueSettle})
	}
	return conditions
}
