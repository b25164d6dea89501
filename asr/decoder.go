package asr

import (
	"context"
	"math"
	"slices"

	"mayday/asr/internal/whisper"
)

const (
	// worthFollowing is the probability under which a keyword's first token is not looked past.
	worthFollowing = 5e-4
	// surelyNoSpeech is where a stock model's own verdict is believed. It invents words in noise.
	surelyNoSpeech = 0.8
)

// decoder writes a transcript greedily, a token at a time, and weighs the keywords at each.
type decoder struct {
	state      *whisper.State
	vocabulary *vocabulary
	spectrum   spectrum
	here       []float32
}

// chances is a distribution over the next token.
type chances struct {
	logits []float32
	best   whisper.Token
	total  float64
}

func weigh(logits []float32) chances {
	best, top := 0, logits[0]
	for token, logit := range logits {
		if logit > top {
			best, top = token, logit
		}
	}
	c := chances{logits: logits, best: whisper.Token(best)}
	for _, logit := range logits {
		if logit > top-14 { // the rest add nothing, and exp is slow
			c.total += math.Exp(float64(logit - top))
		}
	}
	return c
}

func (c chances) of(token whisper.Token) float64 {
	return math.Exp(float64(c.logits[token]-c.logits[c.best])) / c.total
}

// next weighs the words, and the end of the text, that may follow.
func (d *decoder) next(past int, tokens ...whisper.Token) (chances, error) {
	logits, err := d.state.Decode(past, tokens...)
	if err != nil {
		return chances{}, err
	}
	return weigh(logits[:d.vocabulary.end+1]), nil
}

func (d *decoder) transcribe(ctx context.Context, tokenCap int, askNoSpeech bool) (Transcript, error) {
	v := d.vocabulary
	if askNoSpeech {
		logits, err := d.state.Decode(0, v.start)
		if err != nil || weigh(logits).of(v.noSpeech) > surelyNoSpeech {
			return Transcript{}, err
		}
	}
	var (
		t       Transcript
		written wordWriter
		past    int
	)
	for input := slices.Concat([]whisper.Token{v.start}, v.task); tokenCap > 0 && !written.cutLoop(); tokenCap-- {
		if err := ctx.Err(); err != nil {
			return Transcript{}, err
		}
		here, err := d.next(past, input...)
		if err != nil {
			return Transcript{}, err
		}
		past += len(input)
		d.here = append(d.here[:0], here.logits...) // looking ahead overwrites whisper.cpp's copy
		here.logits = d.here
		if t.Mayday, err = d.keyword(v.mayday, here, past, t.Mayday); err != nil {
			return Transcript{}, err
		}
		if t.Urgent, err = d.keyword(v.urgent, here, past, t.Urgent); err != nil {
			return Transcript{}, err
		}
		if here.best == v.end {
			break
		}
		chance := here.of(here.best)
		if other, ok := v.otherCase[here.best]; ok {
			chance += here.of(other)
		}
		written.add(v.text[here.best], chance)
		input = []whisper.Token{here.best}
	}
	if tokenCap == 0 { // a short clip runs out of tokens before its loop is long enough to be seen
		written.cutRepeats(0)
	}
	t.Text, t.Confidence = written.finish()
	return t, nil
}

// keyword returns the probability that one of the spellings starts here, or the best so far if that is higher.
func (d *decoder) keyword(spellings [][]whisper.Token, here chances, past int, best float64) (float64, error) {
	chance, likeliest := 0.0, spellings[0]
	for _, spelling := range spellings {
		chance += here.of(spelling[0])
		if here.of(spelling[0]) > here.of(likeliest[0]) {
			likeliest = spelling
		}
	}
	if chance > max(best, worthFollowing) && len(likeliest) > 1 {
		after, err := d.next(past, likeliest[0])
		if err != nil {
			return 0, err
		}
		chance *= after.of(likeliest[1])
	}
	return max(best, chance), nil
}
