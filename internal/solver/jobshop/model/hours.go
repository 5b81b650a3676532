package model

import "sort"

// Hours are a machine's breaks. Its open time is the time for which it has been open since 0.
// The methods take nil for a machine that is always open.
type Hours struct {
	breaks []pause
}

type pause struct {
	from, to int64
	open     int64 // the open time at which it comes
}

// Close adds a break, which must not begin before the last one ends. It returns the hours.
func (h *Hours) Close(from, to int64) *Hours {
	from = max(0, from)
	if from >= to {
		return h
	}
	if h == nil {
		h = &Hours{}
	}
	h.breaks = append(h.breaks, pause{from, to, h.Open(from)})
	return h
}

// Open is the open time at t.
func (h *Hours) Open(t int64) int64 {
	if h == nil {
		return t
	}
	begun := sort.Search(len(h.breaks), func(i int) bool { return h.breaks[i].from > t })
	if begun == 0 {
		return t
	}
	last := &h.breaks[begun-1]
	return last.open + max(0, t-last.to)
}

// reach is the first moment with the given open time.
func (h *Hours) reach(open int64) int64 {
	passed := sort.Search(len(h.breaks), func(i int) bool { return h.breaks[i].open >= open })
	if passed == 0 {
		return open
	}
	last := &h.breaks[passed-1]
	return last.to + open - last.open
}

// End is when work of a length that may begin at t is done.
func (h *Hours) End(t, length int64) int64 {
	if h == nil || length == 0 {
		return t + length
	}
	return h.reach(h.Open(t) + length)
}

// LatestStart is the greatest t whose End is at most the given one.
func (h *Hours) LatestStart(end, length int64) int64 {
	if h == nil || length == 0 {
		return end - length
	}
	return h.reach(h.Open(end)-length+1) - 1
}

// lastBreak is when the machine opens for good.
func (h *Hours) lastBreak() int64 {
	if h == nil {
		return 0
	}
	return h.breaks[len(h.breaks)-1].to
}
