package calendar

import (
	"slices"
	"testing"
	"time"
)

func TestUnionCountsTheHoursOfAnyMachine(t *testing.T) {
	const hour = Day / 24
	daily := func(from, to Wall) Rules {
		rules := Rules{Zone: time.UTC, Week: new(Week)}
		for day := range rules.Week {
			rules.Week[day] = []Shift{{from * hour, to * hour}}
		}
		return rules
	}
	const days, worked = 1000, 11 * hour // from 6 to 16, and from 20 to 21
	union, each, err := NewUnion([]Rules{daily(6, 14), daily(10, 16), daily(20, 21)}, 0, 0, 0, days*worked)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := union.Reaches(days*worked), int64((days-1)*Day+21*hour); got != want {
		t.Errorf("the work ends at %d, want %d", got, want)
	}
	want := []Period{{0, 4 * hour}, {10 * hour, 15 * hour}}
	if got := union.Breaks(each[1], 12*hour); !slices.Equal(got, want) {
		t.Errorf("the breaks are %v, want %v", got, want)
	}
	if got := len(union.Breaks(each[0], days*worked)); got != days {
		t.Errorf("%d days have %d breaks", days, got)
	}
}
