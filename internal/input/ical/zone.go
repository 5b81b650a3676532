package ical

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"github.com/ksum/ksum/internal/calendar"
)

// zone finds a zone by its IANA or Windows name, or else by the file's own definition,
// which seldom has the rules of other years. It is nil if the name is not known.
func (r *reader) zone(name string) *time.Location {
	zone, seen := r.zones[name]
	if seen {
		return zone
	}
	zone, _ = time.LoadLocation(name)
	if zone == nil {
		zone = ics.WindowsTimezoneToIANA(name)
	}
	if zone == nil && r.definitions[name] != nil {
		zone = r.define(r.definitions[name])
	}
	r.zones[name] = zone
	return zone
}

// A change is the instant from which a zone has an offset from UTC, in seconds.
type change struct{ at, offset int64 }

// define is nil if the definition cannot be followed.
func (r *reader) define(definition *component) *time.Location {
	from := calendar.WallOf(time.Date(calendar.FirstYear-1, 1, 1, 0, 0, 0, 0, time.UTC))
	to := calendar.WallOf(time.Date(calendar.LastYear+1, 1, 1, 0, 0, 0, 0, time.UTC))
	var changes []change
	for _, season := range definition.children {
		before, okBefore := offset(season.text("TZOFFSETFROM"))
		after, okAfter := offset(season.text("TZOFFSETTO"))
		// A season begins as an event does, on the clock before the change.
		onsets := (&reader{plan: time.FixedZone("", int(before))}).event(season)
		if !okBefore || !okAfter || onsets.flaw != nil {
			return nil
		}
		starts, err := onsets.starts(from, to, &r.effort)
		if err != nil {
			return nil
		}
		for _, s := range starts {
			changes = append(changes, change{int64(s.wall) - before, after})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	return location(changes)
}

// offset reads +0100 or -053000.
func offset(text string) (seconds int64, ok bool) {
	t, err := time.Parse("-070000", text+strings.Repeat("0", max(0, len("-070000")-len(text))))
	_, east := t.Zone()
	return int64(east), err == nil && max(east, -east) < calendar.Day
}

// location writes the changes as TZif (RFC 8536), the only form in which package time takes them.
func location(changes []change) *time.Location {
	var instants, kinds, records []byte
	var offsets []int64
	for _, c := range changes {
		if !slices.Contains(offsets, c.offset) {
			offsets = append(offsets, c.offset)
			records = append(binary.BigEndian.AppendUint32(records, uint32(c.offset)), 0, 0)
		}
		if len(offsets) > 256 { // a byte numbers them
			return nil
		}
		instants = binary.BigEndian.AppendUint64(instants, uint64(c.at))
		kinds = append(kinds, byte(slices.Index(offsets, c.offset)))
	}
	header := func(changes, offsets, names int) []byte {
		h := append([]byte("TZif2"), make([]byte, 15)...)
		for _, count := range []int{0, 0, 0, changes, offsets, names} {
			h = binary.BigEndian.AppendUint32(h, uint32(count))
		}
		return h
	}
	// The first part, for programs with 32-bit times, stays empty. All offsets have the empty name.
	zone, _ := time.LoadLocationFromTZData("", slices.Concat(header(0, 0, 0), header(len(changes), len(offsets), 1), instants, kinds, records, []byte{0}))
	return zone
}
