package chart

import (
	"math"
	"strconv"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// An axis maps the values lo..hi onto the pixels from..to.
type axis struct {
	lo, hi, from, to float64
}

func (a axis) at(value float64) float64 {
	if a.hi == a.lo {
		return (a.from + a.to) / 2
	}
	return a.from + (a.to-a.from)*(value-a.lo)/(a.hi-a.lo)
}

// within is at, kept between the axis's ends.
func (a axis) within(value float64) float64 { return a.at(max(a.lo, min(value, a.hi))) }

type tick struct {
	value float64
	label string
	// A day's name stands for the time after its tick. Centred on the tick, it would
	// sit over the due marks of the day before.
	names float64 // the length of that time, or 0 for a label on the tick
}

// labelAt is where a tick's label is centred, and whether all of it is then on the axis.
func (a axis) labelAt(t tick) (x float64, fits bool) {
	x, half := a.at(t.value), textWidth(t.label)/2
	if t.names > 0 {
		x = max(x+half, a.at(t.value+t.names/2))
	}
	return x, x+half <= a.to+4
}

// numberTicks marks round numbers, no nearer than the given pixels or step.
func (a axis) numberTicks(pixels, leastStep float64) (ticks []tick) {
	rough := max(leastStep, (a.hi-a.lo)*pixels/math.Abs(a.to-a.from))
	if rough <= 0 {
		return []tick{{value: a.lo, label: shortNumber(a.lo)}}
	}
	power := math.Pow10(int(math.Floor(math.Log10(rough))))
	step := power
	for _, factor := range []float64{2, 5, 10} {
		if step < rough {
			step = factor * power
		}
	}
	// The count is bounded, because far from 0 adding 1 may not change a float.
	for first, i := math.Ceil(a.lo/step), 0.0; (first+i)*step <= a.hi && i < 500; i++ {
		ticks = append(ticks, tick{value: (first + i) * step, label: shortNumber((first + i) * step)})
	}
	return ticks
}

func shortNumber(v float64) string {
	if math.Abs(v) >= 1e8 {
		return strconv.FormatFloat(v, 'g', 4, 64)
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 10, 64), 64)
	return notice.Thousands(strconv.FormatFloat(v+0, 'f', -1, 64))
}

// ticks marks the axis of a book's times.
func (a axis) ticks(book *jobfile.Book) []tick {
	const pixels = 76
	if book.Dated {
		return a.timeTicks(pixels, book.Calendar.Zone)
	}
	return a.numberTicks(pixels, 0)
}

// timeTicks marks round hours, days, weeks, months or years on an axis of Unix seconds.
func (a axis) timeTicks(pixels float64, zone *time.Location) (ticks []tick) {
	const hour, day = 3600, calendar.Day
	rough := (a.hi - a.lo) * pixels / (a.to - a.from)
	if rough < day/2 {
		rough *= 1.4 // room for a day's name beside its tick
	}
	first := calendar.WallOf(time.Unix(int64(a.lo), 0).In(zone)).Midnight().Time()
	months := int(math.Ceil(rough/(360*day))) * 12
	next := func(t time.Time) time.Time { return t.AddDate(0, months, 0) }
	layout, start := "2006", time.Date(first.Year(), 1, 1, 0, 0, 0, 0, time.UTC)
	for _, m := range []int{6, 3, 1} {
		if float64(m*30*day) >= rough {
			months, layout = m, "Jan 2006"
		}
	}
	for _, seconds := range []int{14 * day, 7 * day, 4 * day, 2 * day, day, 12 * hour, 6 * hour, 3 * hour, 2 * hour, hour, 1800, 900, 300, 60} {
		if float64(seconds) >= rough {
			next = func(t time.Time) time.Time { return t.Add(time.Duration(seconds) * time.Second) }
			if layout, start = "Mon 2 Jan", first; seconds >= 7*day {
				start = first.AddDate(0, 0, -(int(first.Weekday())+6)%7)
			}
		}
	}
	for t := start; ; t = next(t) {
		at := float64(calendar.Wall(t.Unix()).In(zone))
		if at > a.hi {
			return ticks
		}
		label, names := t.Format(layout), min(day, next(t).Sub(t).Seconds())
		if names < day {
			names = 1 // the hours have labels of their own
		}
		if t.Unix()%day != 0 {
			names = 0
			if label = t.Format("15:04"); len(ticks) == 0 {
				label = t.Format("2 Jan 15:04")
			}
		}
		if at >= a.lo && (len(ticks) == 0 || at > ticks[len(ticks)-1].value) {
			ticks = append(ticks, tick{at, label, names})
		}
	}
}
