package store

import (
	"context"
	"database/sql"
	"fmt"
)

// migrations take the schema from each version to the next. Add to the end, and never edit one that has shipped.
// Times are Unix milliseconds.
var migrations = []string{`
CREATE TABLE events (
	seq        INTEGER PRIMARY KEY AUTOINCREMENT, -- never reused, even after retention
	id         TEXT NOT NULL UNIQUE,
	type       TEXT NOT NULL,
	at         INTEGER NOT NULL,
	alert      TEXT,
	action     TEXT,    -- what an operator did to cause it
	clip       TEXT,
	search_key INTEGER, -- a transmission's row in search
	body       TEXT NOT NULL
);
CREATE INDEX events_by_time ON events (at);
CREATE INDEX events_by_alert ON events (alert) WHERE alert IS NOT NULL;
CREATE INDEX events_by_action ON events (seq) WHERE action IS NOT NULL;
CREATE INDEX events_by_alert_clip ON events (clip) WHERE alert IS NOT NULL;
CREATE UNIQUE INDEX events_by_search_key ON events (search_key) WHERE search_key IS NOT NULL;

CREATE VIRTUAL TABLE search USING fts5 (terms, content='', contentless_delete=1, tokenize='porter unicode61');
CREATE TRIGGER unindex AFTER DELETE ON events WHEN old.search_key IS NOT NULL BEGIN
	DELETE FROM search WHERE rowid = old.search_key;
END;

CREATE TABLE alerts (
	id       TEXT PRIMARY KEY,
	mayday   INTEGER NOT NULL,
	live     INTEGER NOT NULL,
	first_at INTEGER NOT NULL,
	last_at  INTEGER NOT NULL,
	latest   INTEGER NOT NULL UNIQUE REFERENCES events ON DELETE CASCADE
);
CREATE INDEX maydays_by_time ON alerts (last_at, first_at) WHERE mayday;

CREATE TABLE deliveries (
	event    INTEGER NOT NULL REFERENCES events ON DELETE CASCADE,
	notifier TEXT NOT NULL,
	state    TEXT NOT NULL,
	attempts INTEGER NOT NULL,
	problem  TEXT NOT NULL,
	queued   INTEGER NOT NULL,
	updated  INTEGER NOT NULL,
	PRIMARY KEY (event, notifier)
) WITHOUT ROWID;
CREATE INDEX pending_deliveries ON deliveries (event) WHERE state = 'pending';

CREATE TABLE snapshots (name TEXT PRIMARY KEY, state BLOB);

CREATE TABLE clips (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, at INTEGER NOT NULL, size INTEGER NOT NULL);
CREATE INDEX clips_by_time ON clips (at);
`, `
ALTER TABLE events ADD COLUMN remote INTEGER NOT NULL DEFAULT 0; -- another listener's, kept only to be shown
`}

// migrate applies the missing steps in one transaction, so a failed upgrade leaves the old version whole.
func (s *Store) migrate(steps []string) error {
	return s.write(context.Background(), func(tx *sql.Tx) error {
		var version int
		if err := tx.QueryRow("PRAGMA user_version").Scan(&version); err != nil {
			return err
		}
		if version < 0 || version > len(steps) {
			return fmt.Errorf("its schema is version %d, and this mayday knows only up to %d: upgrade mayday, or use another directory",
				version, len(steps))
		}
		for ; version < len(steps); version++ {
			if _, err := tx.Exec(fmt.Sprintf("%s; PRAGMA user_version = %d", steps[version], version+1)); err != nil {
				return fmt.Errorf("upgrading to schema version %d: %w", version+1, err)
			}
		}
		return nil
	})
}
