package calendar

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// isOpen is the model: it looks at one reading of the clock, and nothing else.
func isOpen(rules Rules, w Wall) bool {
	if slices.ContainsFunc(rules.Closed, func(c Closure) bool { return c.From <= w && w < c.To }) {
		return false
	}
	for _, day := range []Wall{w.Midnight(), w.Midnight() - Day} {
		if rules.Week == nil || slices.ContainsFunc(rules.Week[day.Time().Weekday()], func(s Shift) bool { return day+s.From <= w && w < day+s.To }) {
			return true
		}
	}
	return false
}

func TestAgreesWithAMinuteByMinuteModel(t *testing.T) {
	changes := []struct{ zone, day string }{
		{"UTC", "2026-10-25"}, {"Europe/Berlin", "2026-03-29"}, {"Europe/Berlin", "2026-10-25"}, {"America/New_York", "2026-11-01"},
		{"America/Santiago", "2026-09-06"}, {"America/Santiago", "2026-04-05"}, // at midnight
		{"Australia/Lord_Howe", "2026-10-04"}, {"Pacific/Apia", "2011-12-30"}, // half an hour, and a whole day
		{"Europe/London", "2088-10-31"}, {"Europe/London", "2088-12-31"}, // past the zone's table
	}
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 150 {
		change := changes[round%len(changes)]
		zone, err := time.LoadLocation(change.zone)
		if err != nil {
			t.Fatal(err)
		}
		middle, _ := time.Parse(time.DateOnly, change.day)
		rules := Rules{Zone: zone}
		for range random.IntN(4) {
			if rules.Week == nil {
				rules.Week = new(Week)
			}
			shift := Shift{Wall(1800 * random.IntN(48)), Wall(900 * random.IntN(24))}
			if shift.To <= shift.From {
				shift.To += Day
			}
			for _, day := range random.Perm(7)[:1+random.IntN(7)] {
				rules.Week[day] = append(rules.Week[day], shift)
			}
		}
		for range random.IntN(4) {
			from := WallOf(middle) + Wall(random.IntN(20)-10)*Day/2
			rules.Closed = append(rules.Closed, Closure{from, from + Wall(1+random.IntN(4))*Day/2})
		}
		first, last := middle.Unix()-6*Day, middle.Unix()+6*Day
		start := first + 60*random.Int64N(8*24*60)
		c, err := New(rules, start, first, last, 0)
		if err != nil {
			t.Fatal(err)
		}
		if c.Working(start) != 0 {
			t.Fatalf("%+v: the start is at %d", rules, c.Working(start))
		}
		// When the clock goes back, a shift that has ended does not begin again.
		worked, highest := c.Working(first), Wall(0)
		for now := first; now < last; now += 60 {
			if got := c.Working(now); got != worked {
				t.Fatalf("%+v %+v at %v: worked %d, want %d", rules, rules.Week, time.Unix(now, 0).In(zone), got, worked)
			}
			if highest = max(highest, WallOf(time.Unix(now, 0).In(zone))); isOpen(rules, highest) {
				if c.Resumes(worked) != now || c.Reaches(worked+60) != now+60 {
					t.Fatalf("%+v: the minute from %v does not map back", rules, time.Unix(now, 0).In(zone))
				}
				worked += 60
			}
		}
	}
}

func TestWorkPastTheLastYearIsRefused(t *testing.T) {
	week := Week{time.Monday: {{8 * 3600, 9 * 3600}}}
	for _, rules := range []Rules{{Zone: time.UTC}, {Zone: time.UTC, Week: &week}} {
		if _, err := New(rules, 0, 0, 0, 2000*365*Day); !errors.Is(err, ErrTooLong) {
			t.Errorf("got %v", err)
		}
	}
}
