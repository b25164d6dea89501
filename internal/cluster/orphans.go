package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"mayday/alerts"
	"mayday/internal/notify"
	"mayday/internal/review/incident"
	"mayday/internal/store"
)

// operateOnRecord lets an operator quiet or close an alert whose listeners are all away. They learn of it when they return.
func (n *Node) operateOnRecord(a alerts.Action) ([]alerts.Event, error) {
	if a.Kind == alerts.ActionRaise || a.Kind == alerts.ActionCorrect {
		return nil, errors.New("that needs a listener that hears the channel, and none can be reached")
	}
	first, err := n.store.Events(context.Background(), store.Filter{Alert: a.Alert, Limit: 1})
	if len(first) == 0 {
		return nil, cmp.Or(err, alerts.ErrNoAlert)
	}
	latest, err := n.store.Latest(context.Background(), a.Alert)
	if err != nil {
		return nil, err
	}
	e, err := actOn(latest.Event, a, incident.Time(incident.Start(first[0].Event)), time.Now())
	if err != nil {
		return nil, err
	}
	e.Listener = n.name
	_, err = n.host.Record([]alerts.Event{e}, nil, &store.Shared{Follow: follow})
	return []alerts.Event{e}, err
}

// actOn makes the event that a tracker would.
func actOn(e alerts.Event, a alerts.Action, called, now time.Time) (alerts.Event, error) {
	now = now.UTC().Truncate(time.Millisecond)
	to := map[alerts.ActionKind]alerts.State{
		alerts.ActionAnswered: alerts.StateAcknowledged, alerts.ActionDismiss: alerts.StateDismissed, alerts.ActionClear: alerts.StateCleared,
	}[a.Kind]
	switch {
	case to == "":
		e.Seen, e.Silenced = true, e.Silenced || a.Kind == alerts.ActionSilence
	case progress(to) <= progress(e.State):
		return e, fmt.Errorf("alert %s is already %s", e.Alert, e.State)
	case to == alerts.StateDismissed && strings.TrimSpace(a.Reason) == "":
		return e, errors.New("dismissing an alert needs a reason")
	default:
		change := alerts.Change{After: max(0, now.Sub(called).Seconds()), Field: "state", From: string(e.State), To: string(to), Operator: a.Operator}
		e.State, e.History = to, append(slices.Clip(e.History), change)
	}
	e.Type = alerts.Type(notify.Family(e.Type) + "." + cmp.Or(string(to), "updated"))
	e.ID, e.Offset, e.Time, e.Late = strings.ToLower(rand.Text()), e.Offset+now.Sub(e.Time).Seconds(), now, false
	e.Reason, e.Operator, e.Action, e.Detail = "operator", a.Operator, a.Kind, a.Reason
	return e, nil
}
