package pipeline

import (
	"strings"

	"mayday/alerts"
	"mayday/internal/words"
)

// withdrawMishearings takes out of the text a cry of a keyword that the evidence is against, so that
// nobody reads "Mayday" in a transcript of garble. One inside a sentence stays: it may be command's answer.
func withdrawMishearings(x *alerts.Transmission) {
	written := strings.Fields(x.Text)
	if len(written) != len(x.Confidence) {
		return
	}
	var (
		kept    []string
		chances []float32
	)
	for i, word := range written {
		cried := words.EndsClause(word) && (i == 0 || words.EndsClause(written[i-1]))
		absent := x.Mayday == alerts.Absent && words.Bare(word) == "mayday" || x.Urgent == alerts.Absent && words.Bare(word) == "urgent"
		if !cried || !absent {
			kept, chances = append(kept, word), append(chances, x.Confidence[i])
		}
	}
	x.Text, x.Confidence = strings.Join(kept, " "), chances
}
