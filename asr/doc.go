// Package asr hears words in radio audio: a spotter that is always listening for "mayday" and
// "urgent", and Whisper for whole transmissions. All audio is mono at audio.Rate.
package asr
