package store

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"
)

// ErrNotFound is wrapped by the error for an event or a clip that is not, or is no longer, kept.
var ErrNotFound = fs.ErrNotExist

const (
	defaultLimit = 100
	maxLimit     = 10_000
)

func limitOf(asked int) int {
	if asked <= 0 {
		return defaultLimit
	}
	return min(asked, maxLimit)
}

// Filter chooses events. Its zero fields choose all.
type Filter struct {
	After    int64 // a Seq, for carrying on from the last one seen
	Alert    string
	From, To time.Time // From is included and To is not
	Actions  bool      // only the events that an operator caused
	Own      bool      // none that are kept only for another listener
	Limit    int       // 100 unless set, and 10,000 at most
}

// Events lists events in the order that they were stored.
func (s *Store) Events(ctx context.Context, f Filter) ([]Record, error) {
	conditions, args := []string{"seq > ?"}, []any{f.After}
	where := func(wanted bool, condition string, values ...any) {
		if wanted {
			conditions, args = append(conditions, condition), append(args, values...)
		}
	}
	where(f.Alert != "", "alert = ?", f.Alert)
	where(!f.From.IsZero(), "at >= ?", f.From.UnixMilli())
	where(!f.To.IsZero(), "at < ?", f.To.UnixMilli())
	where(f.Actions, "action IS NOT NULL")
	where(f.Own, "NOT remote")
	query := "SELECT seq, body FROM events WHERE " + strings.Join(conditions, " AND ") + " ORDER BY seq LIMIT ?"
	return collect(ctx, s, scanRecord, query, append(args, limitOf(f.Limit))...)
}

// Event finds one event by its id.
func (s *Store) Event(ctx context.Context, id string) (Record, error) {
	records, err := collect(ctx, s, scanRecord, "SELECT seq, body FROM events WHERE id = ?", id)
	if err != nil {
		return Record{}, err
	}
	if len(records) == 0 {
		return Record{}, fmt.Errorf("event %q: %w", id, ErrNotFound)
	}
	return records[0], nil
}

// LastSeq is the Seq of the newest event ever stored, or 0.
func (s *Store) LastSeq(ctx context.Context) (seq int64, err error) {
	err = s.reader.QueryRowContext(ctx, "SELECT seq FROM sqlite_sequence WHERE name = 'events'").Scan(&seq)
	if errors.Is(err, sql.ErrNoRows) {
		return 0, nil
	}
	return seq, err
}

// Changed is closed when more events are stored. To miss none, take it before calling Events.
func (s *Store) Changed() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.changed
}

func (s *Store) announceChange() {
	s.mu.Lock()
	defer s.mu.Unlock()
	close(s.changed)
	s.changed = make(chan struct{})
}

const latestOfAlerts = "SELECT seq, body FROM alerts JOIN events ON seq = latest "

// Latest gives the event that holds all that is known of an alert.
func (s *Store) Latest(ctx context.Context, alert string) (Record, error) {
	records, err := collect(ctx, s, scanRecord, latestOfAlerts+"WHERE alerts.id = ?", alert)
	if len(records) == 0 {
		return Record{}, cmp.Or(err, fmt.Errorf("alert %q: %w", alert, ErrNotFound))
	}
	return records[0], err
}

// LiveAlerts gives the latest event of each mayday and urgent that is neither cleared nor dismissed, oldest alert first.
func (s *Store) LiveAlerts(ctx context.Context) ([]Record, error) {
	return collect(ctx, s, scanRecord, latestOfAlerts+"WHERE live ORDER BY first_at, seq")
}

// RecentAlerts gives the latest event of each mayday and urgent in any state, newest alert first.
func (s *Store) RecentAlerts(ctx context.Context, limit int) ([]Record, error) {
	return collect(ctx, s, scanRecord, latestOfAlerts+"ORDER BY first_at DESC, seq DESC LIMIT ?", limitOf(limit))
}

// Snapshots gives the last committed tracker state of each group.
func (s *Store) Snapshots(ctx context.Context) (map[string][]byte, error) {
	states := map[string][]byte{}
	_, err := collect(ctx, s, func(rows *sql.Rows) (group string, err error) {
		var state []byte
		err = rows.Scan(&group, &state)
		states[group] = state
		return group, err
	}, "SELECT name, state FROM snapshots")
	return states, err
}

func scanRecord(rows *sql.Rows) (Record, error) { return scanRecordAnd(rows) }

// scanRecordAnd reads a row that starts with seq and body.
func scanRecordAnd(rows *sql.Rows, more ...any) (Record, error) {
	var r Record
	var body []byte
	if err := rows.Scan(append([]any{&r.Seq, &body}, more...)...); err != nil {
		return r, err
	}
	if err := json.Unmarshal(body, &r.Event); err != nil {
		return r, fmt.Errorf("stored event %d is damaged: %w", r.Seq, err)
	}
	return r, nil
}
