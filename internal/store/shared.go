package store

import (
	"encoding/json"

	"mayday/alerts"
)

// Shared is how a batch joins what other listeners have told. Any event under a stored id is a repeat.
type Shared struct {
	// Remote holds the ids of the events that are kept only to be shown. If this listener later
	// raises one itself, or old news that one has overtaken, Commit returns the stored one as new,
	// since it has yet to be sent from here.
	Remote map[string]bool
	// Follow fits an event to the latest of its alert, or says that it is no news.
	Follow func(latest, e alerts.Event) (fitted alerts.Event, news bool)
}

// IsRemote works on a nil Shared too.
func (s *Shared) IsRemote(e alerts.Event) bool { return s != nil && s.Remote[e.ID] }

func (w *batchWriter) addShared(e alerts.Event, shared *Shared) (r Record, repeat bool, err error) {
	var latest alerts.Event
	stands := e.ID // the stored event, if any, that stands for this one
	if e.Alert != "" && w.lookUpEvent(&latest, "SELECT body FROM alerts JOIN events ON seq = latest WHERE alerts.id = ?", e.Alert) {
		var news bool
		if e, news = shared.Follow(latest, e); !news {
			stands = latest.ID
		}
	}
	if w.lookUp(&r.Seq, "SELECT seq FROM events WHERE id = ?", stands) {
		adopted := !shared.IsRemote(e) && w.lookUpEvent(&r.Event, "UPDATE events SET remote = 0 WHERE seq = ? AND remote RETURNING body", r.Seq)
		return r, !adopted, w.err
	}
	seq, _, err := w.addEvent(e)
	if err == nil && shared.IsRemote(e) {
		w.exec("UPDATE events SET remote = 1 WHERE seq = ?", seq)
	}
	return Record{seq, e}, false, err
}

func (w *batchWriter) lookUpEvent(into *alerts.Event, query string, args ...any) bool {
	var body []byte
	return w.lookUp(&body, query, args...) && json.Unmarshal(body, into) == nil
}
