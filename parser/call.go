package parser

import "mayday/internal/talk"

// Kind says what a transmission is for.
type Kind string

// The kinds of transmission.
const (
	KindMayday   Kind = "mayday"   // a call for help that uses the word
	KindDistress Kind = "distress" // a firefighter in trouble, without the word
	KindUrgent   Kind = "urgent"   // URGENT or "emergency traffic"
	KindAck      Kind = "ack"      // an answer to a mayday or an urgent
	KindRelay    Kind = "relay"    // word of somebody else's mayday or urgent
	KindPAR      Kind = "par"      // a roll call, or an answer to one
	KindEvacuate Kind = "evacuate" // an order for crews to leave
	KindCancel   Kind = "cancel"   // the end of a mayday or an urgent
	KindRoutine  Kind = "routine"
)

// Call is the meaning of one transmission, read without its context.
type Call struct {
	Kind Kind
	// Report is about the speaker, except in an answer, a relay or a cancellation,
	// where it is about whoever called.
	Report Report
	// PAR is set whenever the transmission asks for or gives a head count.
	PAR   *RollCall
	Drill bool // announced as a drill or a test
	Past  bool // talk of an earlier mayday

	// Turn is opaque. Only this module's tracker reads it.
	Turn talk.Sealed
}

// RollCall is a request for a personnel accountability report, or an answer.
type RollCall struct {
	Request bool `json:"request,omitempty"`
	Count   int  `json:"count,omitempty"`   // members accounted for
	Short   bool `json:"short,omitempty"`   // somebody is not accounted for
	Missing int  `json:"missing,omitempty"` // how many, when that was said
	// Units are those asked by name. None means everyone.
	Units []string `json:"units,omitempty"`
	// Silent are units that were asked and have not answered. The tracker fills it in.
	Silent []string `json:"silent,omitempty"`
}
