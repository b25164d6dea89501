package parser

import "mayday/internal/phrase"

// place is one mention of a floor, a side or a room.
type place struct {
	phrase.Span
	value      string
	confidence float32
}

func (r *reading) place(value string, from, to int) place {
	to = min(to, len(r.line))
	return place{Span: phrase.Span{From: from, To: to}, value: value, confidence: r.line.Confidence(from, to)}
}

func (p place) doubted() place {
	p.confidence = min(p.confidence, doubtful)
	return p
}

// How surely a mention is where the firefighter is now.
const (
	elsewhere   = iota // where the fire is, or where they were
	guessedInto        // a recogniser that guesses "in the" is then sure of "basement"
	mentioned
	occupied
	landed
	corrected
)

var (
	correcting = patterns("correction|i_mean|i_meant|make_that|scratch_that|no_wait|actually|sorry|disregard_that|check_that|wrong_floor")
	notThere   = patterns("not on|in|at? the?", "instead_of|rather_than the?")
	landing    = patterns("into|in_to|down_to|onto|landed_in|landed_on|ended_up_in|ended_up_on|now_in|now_on|moved_to|made_it_to the?",
		"fell|fallen|dropped ... to the?", "dropped|dumped me|us|him in the?")
	occupying = patterns("@iam|he_is|she_is|they_are|you_are|trapped|stuck|lost|down|pinned|located|somewhere|seen|location " +
		"still|now|up|down|back|somewhere|is? on|in|at|inside? the?")
	notOccupying = patterns(
		"fire|smoke|flames|heat|extension is|showing? on|in|from|at the?",
		"through|from|off|off_of|above|below|under|over|beneath|toward|towards|out_of|left the?",
		"was|were|started|entered|came_in|went_in on|in|at the?",
		"line|ladder|water|fan|get|way|going|heading|headed up|down|back? to the?",
	)
	fallingPart = patterns("collapsed|gave_way|is_gone|came_down|caved|stairs|steps|door|is_on_fire|is_burning")
	wasThere    = patterns("through|from|off|off_of|above|below|under|over|beneath|out_of|left the?")
	guessing    = patterns("think|believe|maybe|possibly|probably|might_be|may_be|not_sure ..  @iam? on|in? the?")
	between     = patterns("between .. and the?")
	afterGuess  = patterns(", i think|believe|guess", ", maybe $")
)

// corrected reports whether a word of correction comes shortly before i.
func (r *reading) corrected(i int) bool {
	const reach = 6
	return correcting.In(r.line[max(0, i-reach):i]) || r.is(i-1, "no") && (r.line.Opens(i) || r.is(i-2, "floor", "side"))
}

func (r *reading) standing(p place) int {
	switch {
	case notOccupying.Precedes(r.line, p.From) && !landing.Precedes(r.line, p.From), fallingPart.Follows(r.line, p.To):
		return elsewhere
	case r.corrected(p.From):
		return corrected
	case landing.Precedes(r.line, p.From):
		return landed
	case !r.line.Opens(p.From) && r.is(p.From-1, "the") && r.line.Confidence(max(0, p.From-2), p.From) < unsureBelow:
		return guessedInto
	case occupying.Precedes(r.line, p.From):
		return occupied
	}
	return mentioned
}

// choose picks the mention that says where the firefighter is. Rivals of equal
// standing leave it unsure, and "second or third floor" leaves it empty.
func (r *reading) choose(mentions []place, inTrouble bool) (place, bool) {
	best, bestStanding := place{}, -1
	for _, p := range mentions {
		r.explain(p.From, p.To)
		if notThere.Precedes(r.line, p.From) {
			continue
		}
		if r.is(p.From-1, "or") || r.is(p.From-2, "or") && r.is(p.From-1, "the") || r.is(p.To, "or") && !r.is(p.To+1, "something", "somewhere", "so") {
			continue
		}
		if guessing.Precedes(r.line, p.From) || between.Precedes(r.line, p.From) || afterGuess.Starts(r.line, p.To) {
			p = p.doubted()
		}
		switch standing := r.standing(p); {
		case standing > bestStanding, standing == bestStanding && standing >= landed:
			best, bestStanding = p, standing
		case standing == bestStanding && p.value != best.value:
			best = best.doubted()
		case standing == bestStanding:
			best.confidence = max(best.confidence, p.confidence)
		}
	}
	if bestStanding == elsewhere && (inTrouble || wasThere.Precedes(r.line, best.From)) {
		best = best.doubted()
	}
	return best, bestStanding >= 0
}

func (r *reading) reportPlace(report *Report, inTrouble bool) {
	floors := r.floors()
	if p, ok := r.choose(floors, inTrouble); ok && report.keeps("floor", p.confidence) {
		report.Floor = p.value
	}
	sides := r.letteredSides(floors)
	if spoken := r.spokenSides(floors); len(sides) == 0 {
		sides = spoken
	}
	if p, ok := r.choose(sides, inTrouble); ok && report.keeps("side", p.confidence) {
		report.Side = p.value
	}
	if p, ok := r.choose(r.rooms(), inTrouble); ok && report.keeps("room", p.confidence) {
		report.Room = p.value
	}
}
