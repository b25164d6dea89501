// Package talk describes a transmission's place in a conversation. The parser finds
// it and the tracker acts on it.
package talk

// Role is a speaker's job on the radio.
type Role string

// The roles. A chief is a command officer who goes by a unit's name, such as Battalion 2.
const (
	Unnamed  Role = ""
	Command  Role = "command"
	Chief    Role = "chief"
	Dispatch Role = "dispatch"
	Crew     Role = "crew"
	Everyone Role = "everyone"
)

// Party is a speaker, or whoever is spoken to.
type Party struct {
	Role Role   `json:"role,omitempty"`
	Unit string `json:"unit,omitempty"`
}

// Cue is a set of things that a transmission does.
type Cue uint32

// The cues.
const (
	Trouble    Cue = 1 << iota // tells of a firefighter in trouble
	Self                       // the speaker says where or how they are
	Bare                       // holds little but names and report details
	Correction                 // takes back something said before
	Plea                       // asks whether anyone hears
	Copies                     // says that a message was received
	Invites                    // tells someone to go ahead
	Asks                       // asks someone where or how they are
	Coaches                    // tells someone to hold on, or that help is coming
	SayAgain                   // says that a message was not understood
	ClearsAir                  // orders radio silence
	Reopens                    // ends radio silence
	Every                      // speaks of all the maydays, or all the crews
	Evacuates                  // orders crews out
	Hails                      // calls a unit and says nothing else
	Real                       // says that this is no drill
	Announces                  // passes on word of a mayday as news
	CallsRoll                  // asks for a PAR
	Rehearses                  // says that what follows is a drill
	Mentions                   // talks about a mayday that is not happening
	Responds                   // sounds like an answer to a call for help, in no stock wording
	OfAnother                  // tells of somebody else's trouble, and not the speaker's
)

// Turn is who speaks to whom, and to what end.
type Turn struct {
	From Party `json:"from,omitzero"`
	To   Party `json:"to,omitzero"`
	// Units is every unit that was named.
	Units []string `json:"units,omitempty"`
	// Mayday and Urgent say that the word was used, in any sense that concerns a fireground.
	Mayday bool `json:"mayday,omitempty"`
	Urgent bool `json:"urgent,omitempty"`
	Cues   Cue  `json:"cues,omitempty"`
}

// Does reports whether the turn has any of the cues.
func (t Turn) Does(cues Cue) bool { return t.Cues&cues != 0 }

// Sealed carries a Turn through the public API without making its fields part of it.
type Sealed struct{ turn Turn }

// Seal and Open are functions because other modules could call a method.
func Seal(t Turn) Sealed { return Sealed{t} }

// Open returns what Seal was given.
func Open(s Sealed) Turn { return s.turn }
