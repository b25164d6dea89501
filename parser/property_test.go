package parser_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"mayday/internal/talk"
	"mayday/parser"
)

// part is a piece of a call, and what it should give.
type part struct{ text, field, value string }

var callParts = [][]part{
	{{"mayday", "kind", "mayday"}, {"mayday, mayday, mayday", "kind", "mayday"}, {"may day, may day", "kind", "mayday"}},
	{{"Engine 6", "unit", "Engine 6"}, {"this is Ladder twenty-one", "unit", "Ladder 21"}, {"Rescue one-two", "unit", "Rescue 12"}, {"Squad 252 to command", "unit", "Squad 252"}},
	{{"third floor", "floor", "3"}, {"division two", "floor", "2"}, {"in the basement", "floor", "basement"}, {"on the 11th floor", "floor", "11"}},
	{{"Charlie side", "side", "C"}, {"side Delta", "side", "D"}, {"Alpha Bravo corner", "side", "A/B"}},
	{{"Lieutenant Okafor", "name", "Okafor"}, {"Firefighter Lindqvist", "name", "Lindqvist"}},
	{{"I'm trapped", "problems", "trapped"}, {"we're disoriented", "problems", "lost"}, {"my ankle is broken", "problems", "injured"}},
	{{"900 psi", "air_psi", "900"}, {"I have fifteen hundred pounds of air", "air_psi", "1500"}},
}

func TestPartsMayComeInAnyOrderOrNotAtAll(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 1500 {
		var texts []string
		want := map[string]string{}
		for _, n := range random.Perm(len(callParts)) {
			p := callParts[n][random.IntN(len(callParts[n]))]
			if want[p.field] = ""; n == 0 || random.IntN(4) > 0 {
				texts, want[p.field] = append(texts, p.text), p.value
			}
		}
		text := strings.Join(texts, []string{", ", ". ", "! "}[random.IntN(3)])
		check(t, []func(string) string{strings.Clone, strings.ToLower, strings.ToUpper}[random.IntN(3)](text), parser.Options{}, want)
		if t.Failed() {
			return
		}
	}
}

// Whatever else is said, a full cry is at least talk of a mayday, which the tracker never drops.
func TestACryIsNeverRoutine(t *testing.T) {
	for _, e := range readExamples(t, "calls/*.txt") {
		for _, text := range []string{"Mayday, mayday, mayday. " + e.text, e.text + ". Mayday, mayday, mayday."} {
			call := parser.Parse(text, parser.Options{})
			ordinary := slices.Contains([]string{"routine", "distress", "urgent", "par", "evacuate", "mayday"}, e.want["kind"])
			if !talk.Open(call.Turn).Mayday || ordinary && call.Kind != parser.KindMayday && call.Kind != parser.KindRelay && talk.Open(call.Turn).From.Role != "command" {
				t.Errorf("%q is %s", text, call.Kind)
			}
		}
	}
}

func TestACallIsFoundAnywhereInLongText(t *testing.T) {
	for _, before := range []int{0, 59, 66, 67, 500} {
		text := strings.Repeat("checking the hydrant ", before) + "mayday mayday engine four " + strings.Repeat("nothing to report ", 200)
		check(t, text, parser.Options{}, map[string]string{"kind": "mayday"})
	}
}

// Garbled audio gives fragments of real phrases, cut off anywhere.
func TestFragmentsAreSafeToRead(t *testing.T) {
	examples := readExamples(t, "calls/*.txt")
	random := rand.New(rand.NewPCG(9, 10))
	for range 2000 {
		var fields []string
		for range 1 + random.IntN(3) {
			source := strings.Fields(examples[random.IntN(len(examples))].text)
			from := random.IntN(len(source) + 1)
			fields = append(fields, source[from:min(from+1+random.IntN(4), len(source))]...)
		}
		text := strings.Join(fields, " ")
		if random.IntN(2) == 0 {
			text = flatten(text)
		}
		checkInvariants(t, text, "Engine 4", uint8(random.UintN(64)))
	}
}

func FuzzParse(f *testing.F) {
	for n, e := range readExamples(f, "calls/*.txt") {
		if n%8 == 0 {
			f.Add(e.text, "Engine 4", uint8(n))
		}
	}
	f.Fuzz(checkInvariants)
}

func checkInvariants(t *testing.T, text, own string, flags uint8) {
	o := parser.Options{Emergency: flags&1 != 0, DivisionIsUnit: flags&2 != 0}
	if flags&4 != 0 {
		o.Units, o.Names, o.Phrases.Mayday, o.Phrases.Dispatch = []string{own}, []string{own}, []string{own}, []string{own}
	}
	if flags&8 != 0 {
		o.Heard = map[parser.Kind]bool{parser.KindMayday: flags&16 != 0, parser.KindUrgent: flags&32 != 0}
	}
	call := parser.Parse(text, o)
	if again := parser.Parse(text, o); !reflect.DeepEqual(call, again) {
		t.Errorf("two readings differ: %+v and %+v", call, again)
	}
	for _, field := range call.Report.Unsure {
		if fieldsOf(call)[field] == "" {
			t.Errorf("%q: %s is unsure but empty", text, field)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	for b.Loop() {
		parser.Parse("Mayday, mayday, mayday. Engine 7, Captain Ortiz, second floor Bravo side, lost and low on air.", parser.Options{})
	}
}
