package chart

import (
	"testing"
	"time"

	"github.com/ksum/ksum/internal/calendar"
)

func TestADayIsNamedOverItselfAndOnTheAxis(t *testing.T) {
	monday := float64(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC).Unix())
	a := axis{monday, monday + 5.1*calendar.Day, 0, 510}
	ticks := a.timeTicks(76, time.UTC)
	if len(ticks) != 6 || ticks[0].label != "Mon 1 Mar" {
		t.Fatalf("got %v", ticks)
	}
	for day, tick := range ticks {
		if x, fits := a.labelAt(tick); px(x) != px(float64(100*day+50)) || fits != (day < 5) {
			t.Errorf("%s is at %g, and fits: %t", tick.label, x, fits)
		}
	}
}
