package profile

import (
	"regexp"
	"slices"
	"strings"

	"mayday/internal/talk"
	"mayday/parser"
)

// Roster is a department's units, members and radios.
type Roster struct {
	Units  []string
	Names  []string
	radios map[string]Holder
}

// Holder is whoever carries a radio.
type Holder struct {
	Unit, Name string
	Role       talk.Role
}

// Holder returns who carries a radio.
func (r Roster) Holder(radio string) (Holder, bool) {
	holder, ok := r.radios[RadioKey(radio)]
	return holder, ok
}

// RadioKey returns a radio's ID in one form, since spreadsheets drop leading zeros.
func RadioKey(radio string) string {
	return strings.TrimLeft(strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(radio)), "0X"), "0")
}

var (
	groupedDigits = regexp.MustCompile(`^\d{1,3}([,' \x{202f}’]\d{3})+$`)
	wholeDecimal  = regexp.MustCompile(`^(.+)[.,]0{1,2}$`)
	radioID       = regexp.MustCompile(`^([0-9A-Fa-f]+|[A-Za-z]*[0-9][0-9A-Za-z_-]*)$`)
	nameSuffixes  = []string{"jr", "sr", "ii", "iii", "iv"}
	roles         = map[string]talk.Role{"": talk.Unnamed, "command": talk.Command, "chief": talk.Chief, "dispatch": talk.Dispatch, "crew": talk.Crew}
)

func parseRoster(file string, data []byte, codePage string) (Roster, error) {
	text, err := decodeText(file, data, codePage, `save it as "CSV UTF-8", or set roster_encoding in the profile`)
	if err != nil {
		return Roster{}, err
	}
	rows, err := readTable(file, text)
	if err != nil {
		return Roster{}, err
	}
	roster := Roster{radios: map[string]Holder{}}
	for _, row := range rows {
		if err := roster.add(file, row); err != nil {
			return Roster{}, err
		}
	}
	for _, list := range []*[]string{&roster.Units, &roster.Names} {
		slices.Sort(*list)
		*list = slices.Compact(*list)
	}
	return roster, nil
}

func (r *Roster) add(file string, row row) error {
	role, ok := roles[strings.ToLower(row.cells[roleColumn])]
	if !ok {
		return errorAt(file, row.line, "role %q is not one of command, chief, dispatch, crew", row.cells[roleColumn])
	}
	holder := Holder{Name: row.cells[surnameColumn], Role: role}
	if holder.Name == "" {
		holder.Name = surname(row.cells[nameColumn])
	}
	if holder.Name != "" {
		r.Names = append(r.Names, holder.Name)
	}
	if written := row.cells[unitColumn]; written != "" {
		// The parser says how the unit will appear in reports, and what kind of party it is.
		from := talk.Open(parser.Parse(written+" to command", parser.Options{Units: []string{written}}).Turn).From
		if holder.Unit = from.Unit; holder.Unit != "" {
			r.Units = append(r.Units, holder.Unit)
		} else if from.Role == talk.Unnamed && role == talk.Unnamed {
			return errorAt(file, row.line, "unit %q has no number; write it as it is spoken, such as Engine 4, or give the row a role", written)
		}
		if role == talk.Unnamed {
			holder.Role = from.Role
		}
	}
	return r.addRadio(file, row, holder)
}

func (r *Roster) addRadio(file string, row row, holder Holder) error {
	written := row.cells[radioColumn]
	if written == "" {
		return nil
	}
	id := wholeDecimal.ReplaceAllString(written, "$1")
	if groupedDigits.MatchString(id) {
		id = strings.Join(strings.FieldsFunc(id, func(r rune) bool { return r < '0' || r > '9' }), "")
	}
	if !radioID.MatchString(id) || RadioKey(id) == "" {
		return errorAt(file, row.line, "%q is not a radio ID; give one a row, and format the column as text", written)
	}
	// Shifts share a seat's radio, which then says which unit is calling but not who.
	if earlier, ok := r.radios[RadioKey(id)]; ok {
		if earlier.Unit != holder.Unit || earlier.Role != holder.Role {
			return errorAt(file, row.line, "radio %s is already listed with another unit or role", written)
		}
		if earlier.Name != holder.Name {
			holder.Name = ""
		}
	}
	r.radios[RadioKey(id)] = holder
	return nil
}

// surname picks it out of "Doe, Jane" or "Capt. Jane Doe Jr.".
func surname(name string) string {
	isSuffix := func(s string) bool { return slices.Contains(nameSuffixes, strings.ToLower(strings.Trim(s, "., "))) }
	if before, after, ok := strings.Cut(name, ","); ok && !isSuffix(after) {
		return strings.TrimSpace(before)
	}
	parts := slices.DeleteFunc(strings.Fields(name), isSuffix)
	if len(parts) == 0 {
		return ""
	}
	return strings.TrimSuffix(parts[len(parts)-1], ",")
}
