package stops

import (
	"math"
	"testing"
)

// A Ledger holds what the runs on one problem have claimed, and fails the test when two
// claims contradict each other. A figure is anything that is minimised, by any name.
type Ledger struct {
	t            *testing.T
	problem, run string
	figures      map[string]*figure
}

// A figure has the highest bound and the lowest value that any run has claimed.
type figure struct{ bound, value claim }

type claim struct {
	amount int64
	run    string
}

// Bound records a proof that the figure is no lower.
func (l *Ledger) Bound(name string, bound int64) {
	l.t.Helper()
	l.Bracket(name, bound, math.MaxInt64)
}

// Value records that a valid plan reaches the figure.
func (l *Ledger) Value(name string, value int64) {
	l.t.Helper()
	l.Bracket(name, math.MinInt64, value)
}

// Impossible records a proof that no plan is valid.
func (l *Ledger) Impossible(name string) {
	l.t.Helper()
	l.Bound(name, math.MaxInt64)
}

// Bracket records a bound and a value. They are equal for a figure that is proved.
func (l *Ledger) Bracket(name string, bound, value int64) {
	l.t.Helper()
	f := l.figures[name]
	if f == nil {
		f = &figure{claim{amount: math.MinInt64}, claim{amount: math.MaxInt64}}
		l.figures[name] = f
	}
	if bound > f.bound.amount {
		f.bound = claim{bound, l.run}
	}
	if value < f.value.amount {
		f.value = claim{value, l.run}
	}
	if f.bound.amount > f.value.amount {
		l.t.Fatalf("%s\n%s is at least %d by %s,\nbut %d by %s", l.problem, name, f.bound.amount, f.bound.run, f.value.amount, f.value.run)
	}
}

// Fail ends the test, and says which run of which problem went wrong.
func (l *Ledger) Fail(reason any) {
	l.t.Helper()
	l.t.Fatalf("%s\n%s: %v", l.problem, l.run, reason)
}
