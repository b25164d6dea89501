package health

import (
	"context"
	"time"

	"mayday/internal/wait"
)

const (
	beatTimeout   = 10 * time.Second
	beatsForFault = 3
)

// Beat calls send at each interval while the board has no critical fault, until ctx ends. Its silence tells
// the receiver of what the monitor cannot: that it is dead, or that its notifiers are.
func Beat(ctx context.Context, every time.Duration, board *Board, latches *Latches, send func(context.Context) error) {
	for failures := 0; ; {
		if len(board.Critical()) == 0 {
			attempt, cancel := context.WithTimeout(ctx, beatTimeout)
			err := send(attempt)
			cancel()
			if failures++; err == nil {
				failures = 0
			}
			if err == nil || failures >= beatsForFault {
				latches.Report(Key{Kind: Heartbeat}, "The heartbeat cannot be sent", err)
			}
		}
		if !wait.For(ctx, every) {
			return
		}
	}
}
