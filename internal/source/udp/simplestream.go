package udp

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"time"

	"mayday/audio"
	"mayday/internal/source/pcm"
	"mayday/internal/source/recording"
	"mayday/internal/source/talkgroups"
)

const (
	maxLiveCalls = 1024
	// Bounds on the headers that are remembered.
	maxHeaders, maxHeaderSize = 4096, 1024
	// How long a silent talkgroup's state is kept.
	callIdle = time.Second
	// A talkgroup heard from two sites at once is taken from the first, until
	// that has been silent for this long.
	siteHold = 300 * time.Millisecond
)

type simplestreamHeader struct {
	Event     string `json:"event"`
	System    string `json:"short_name"`
	Talkgroup int    `json:"talkgroup"`
	Radio     int64  `json:"src"`
	Rate      int    `json:"audio_sample_rate"`
}

type simplestreamDecoder struct {
	Listener
	emit  func(audio.Chunk)
	calls map[string]*liveCall // by channel
	// headers saves reading the same one in every datagram of a call.
	headers map[string]route
	swept   time.Time
}

// A route is a header, and the channel that it means.
type route struct {
	simplestreamHeader
	channel, radio string
	wanted         bool
}

type liveCall struct {
	stream
	system, radio string
	heard         time.Time
}

func (d *simplestreamDecoder) packet(data []byte, now time.Time) error {
	header, data, err := d.split(data)
	// A call_end can arrive after the next call has begun, so it ends nothing.
	if err != nil || len(data) == 0 || !header.wanted || cmp.Or(header.Event, "audio") != "audio" {
		return err
	}
	channel := header.channel
	call := d.calls[channel]
	switch {
	case call == nil && len(d.calls) >= maxLiveCalls:
		return fmt.Errorf("more than %d talkgroups are active at once", maxLiveCalls)
	case call == nil:
		call = &liveCall{}
		d.calls[channel] = call
	case call.system != header.System && now.Sub(call.heard) < siteHold:
		return nil
	}
	samples, err := call.convert(data, pcm.S16, cmp.Or(header.Rate, d.Rate, audio.Rate))
	if err != nil {
		return err
	}
	// The ID often becomes known only some way into a transmission.
	radio := cmp.Or(header.radio, call.radio)
	if call.radio != "" && radio != call.radio {
		d.emit(audio.Chunk{Channel: channel, Talkgroup: header.Talkgroup, Radio: call.radio, End: true})
	}
	if now.Sub(call.heard) > siteHold {
		radio = header.radio // after a pause, it may be someone else
	}
	call.system, call.radio, call.heard = header.System, radio, now
	d.emit(audio.Chunk{Channel: channel, Talkgroup: header.Talkgroup, Radio: radio, Samples: samples})
	return nil
}

var errNoHeader = errors.New("no JSON header: set sendJSON in trunk-recorder's simplestream settings")

func (d *simplestreamDecoder) split(data []byte) (header route, samples []byte, err error) {
	if len(data) < 4 {
		return header, nil, errors.New("too short for simplestream")
	}
	size := int64(4)
	if d.Format != SimplestreamTGID {
		size += int64(binary.LittleEndian.Uint32(data))
	}
	if size > int64(len(data)) {
		return header, nil, errNoHeader
	}
	header, known := d.headers[string(data[:size])]
	if !known {
		if len(d.headers) >= maxHeaders {
			clear(d.headers)
		}
		if header, err = d.read(data[:size]); err == nil && size <= maxHeaderSize {
			d.headers[string(data[:size])] = header
		}
	}
	return header, data[size:], err
}

func (d *simplestreamDecoder) read(header []byte) (r route, err error) {
	if d.Format == SimplestreamTGID {
		r.Talkgroup = int(binary.LittleEndian.Uint32(header))
	} else if json.Unmarshal(header[4:], &r.simplestreamHeader) != nil {
		return r, errNoHeader
	}
	r.radio = recording.RadioID(r.Radio)
	r.channel, r.wanted = d.Talkgroups.Channel(talkgroups.Talkgroup{System: recording.Text(r.System), ID: r.Talkgroup})
	return r, nil
}

func (d *simplestreamDecoder) tick(now time.Time) bool {
	if now.Sub(d.swept) >= tickInterval { // and not for every datagram of every talkgroup
		d.swept = now
		maps.DeleteFunc(d.calls, func(_ string, call *liveCall) bool { return now.Sub(call.heard) > callIdle })
	}
	return len(d.calls) > 0
}
