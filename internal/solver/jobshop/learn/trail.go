// Package learn proves small shops by lazy clause generation (Ohrimenko, Stuckey and Codish, 2009):
// a search that learns a clause from each dead end, over the bounds of times as well as choices.
//
//   - trail.go holds the variables, with the history of their bounds and the reason for each.
//   - encode.go poses a shop: a choice for each mode, and one for each two steps that may meet.
//   - edge.go, clause.go and objective.go propagate, and analyse.go learns.
//   - complete.go checks a full set of choices against what edges cannot say.
//   - solver.go decides, restarts and forgets, and share.go passes clauses to another solver.
package learn

// A variable is an integer, or with its lowest bit flipped that integer's negative. So an upper
// bound is a lower bound too. A choice is a variable from 0 to 1.
type variable int32

func (v variable) negated() variable { return v ^ 1 }

// A literal says that a variable is at least a value.
type literal struct {
	least int64
	of    variable
}

func (l literal) not() literal { return literal{1 - l.least, l.of.negated()} }

// A reason is why a bound rose. Its index is into the list of its kind.
type reason struct {
	kind  reasonKind
	index int32
}

type reasonKind uint8

const (
	decided reasonKind = iota
	byEdge             // which pushed its head
	byGuard            // an edge that would push its head too far
	byClause
	byObjective // which limits the order with that index
)

// An event raises a variable's bound.
type event struct {
	from, to int64
	unseen   int64 // the bound that the clauses have last seen
	of       variable
	previous int32 // the variable's event before, or −1
	level    int32
	depth    int32 // how many edges in a row led to it
	reason
}

type trail struct {
	lows   []int64 // by variable
	latest []int32 // likewise: its last event, or −1
	events []event
	levels []int // the events before each decision
}

func (t *trail) newVariable(lo, hi int64) variable {
	t.lows, t.latest = append(t.lows, lo, -hi), append(t.latest, -1, -1)
	return variable(len(t.lows) - 2)
}

func (t *trail) high(v variable) int64 { return -t.lows[v.negated()] }
func (t *trail) holds(l literal) bool  { return t.lows[l.of] >= l.least }
func (t *trail) fails(l literal) bool  { return t.high(l.of) < l.least }

// lowBefore is a variable's bound as it was before an event.
func (t *trail) lowBefore(v variable, event int32) int64 {
	low := t.lows[v]
	for i := t.latest[v]; i >= event; i = t.events[i].previous {
		low = t.events[i].from
	}
	return low
}

// cause is the event that made a literal hold, or −1 if it held before any decision.
func (t *trail) cause(l literal) int32 {
	i := t.latest[l.of]
	for i >= 0 && t.events[i].from >= l.least {
		i = t.events[i].previous
	}
	if i >= 0 && t.events[i].level == 0 {
		return -1
	}
	return i
}

// record makes a literal hold, which must neither hold nor fail.
func (t *trail) record(l literal, why reason, depth int32) {
	t.events = append(t.events, event{t.lows[l.of], l.least, t.lows[l.of], l.of, t.latest[l.of], int32(len(t.levels)), depth, why})
	t.lows[l.of], t.latest[l.of] = l.least, int32(len(t.events)-1)
}

// forgetRoot drops the history of the bounds that hold for good. There must be no decision.
func (t *trail) forgetRoot() {
	for _, e := range t.events {
		t.latest[e.of] = -1
	}
	t.events = t.events[:0]
}
