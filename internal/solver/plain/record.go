package plain

import (
	"math"
	"slices"
	"sort"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A record holds the best order found so far for each k that is wanted.
type record struct {
	in     sequence.Instance
	firstK int     // the wanted k are firstK, firstK+1, …
	values []int64 // by k − firstK
	orders []*keptOrder

	memory *limit.Account
}

// A keptOrder is shared by all the k for which it is the best.
type keptOrder struct {
	jobs  []int
	users int
}

// bytes leaves room for the copy that a caller will want.
func (o *keptOrder) bytes() int64 { return 16 * int64(len(o.jobs)) }

func newRecord(in sequence.Instance, everyK bool, memory *limit.Account) *record {
	r := &record{in: in, firstK: in.K, values: make([]int64, 1), memory: memory}
	if everyK {
		r.firstK, r.values = 1, make([]int64, len(in.Jobs))
	}
	r.orders = make([]*keptOrder, len(r.values))
	for i := range r.values {
		r.values[i] = math.MaxInt64
	}
	return r
}

func (r *record) lastK() int { return r.firstK + len(r.values) - 1 }

// offer keeps an order, which it then owns, for every k that it improves, and
// reports whether there was one.
func (r *record) offer(order []int) bool {
	var values []int64
	if lateness := sequence.Latenesses(r.in.Jobs, order); len(r.values) == 1 {
		values = []int64{r.in.SumLargest(lateness)}
	} else {
		values = r.in.Sums(lateness)
	}
	kept := &keptOrder{jobs: order}
	for i, value := range values {
		r.keepIfBetter(i, value, kept)
	}
	return kept.users > 0
}

func (r *record) keepIfBetter(i int, value int64, order *keptOrder) {
	if value >= r.values[i] {
		return
	}
	r.drop(i)
	r.values[i], r.orders[i] = value, order
	if order.users++; order.users == 1 {
		r.memory.Overdraw(order.bytes())
	}
}

func (r *record) drop(i int) {
	if old := r.orders[i]; old != nil {
		if old.users--; old.users == 0 {
			r.memory.Release(old.bytes())
		}
	}
}

// fork returns a record with the same values to beat, for another goroutine.
func (r *record) fork() *record {
	fork := *r
	fork.values, fork.orders = slices.Clone(r.values), make([]*keptOrder, len(r.orders))
	return &fork
}

// merge takes over what a fork has found.
func (r *record) merge(fork *record) {
	for i, order := range fork.orders {
		if order != nil {
			r.keepIfBetter(i, fork.values[i], order)
		}
	}
	fork.release()
}

// release stops charging for the record's orders.
func (r *record) release() {
	for i := range r.orders {
		r.drop(i)
	}
}

// ceiling is the greatest of value(k) + k·t over the wanted k, on lo..hi. An
// order whose total tardiness from the start t is below it improves some k, and
// an order that improves some k is below it at some t (equation 4.1).
//
// The values are concave in k, so the lines take the lead in order of k.
func (r *record) ceiling(lo, hi int64) pwl.Func {
	overtaken := func(i int) int64 { return r.values[i] - r.values[i+1] }
	last := len(r.values) - 1
	var f pwl.Func
	for t := lo; t <= hi; {
		i := sort.Search(last, func(i int) bool { return overtaken(i) > t })
		k := int64(r.firstK + i)
		f = append(f, pwl.Piece{At: t, Value: r.values[i] + k*t, Slope: k})
		if i == last {
			break
		}
		t = overtaken(i)
	}
	return f.Close(hi)
}

// starts is a range that holds a best start time for every wanted k. That start
// is minus the k-th largest lateness of an optimal order, which is at most
// EDD's worst, and at least the k-th largest of duration − due.
func (r *record) starts(edd []int) (lo, hi int64) {
	least := make([]int64, len(r.in.Jobs))
	for j, job := range r.in.Jobs {
		least[j] = job.Duration - job.Due
	}
	sequence.SelectLargest(least, r.lastK())
	lo, hi = -slices.Max(sequence.Latenesses(r.in.Jobs, edd)), -least[r.lastK()-1]
	switch {
	case !r.in.Tardiness:
		return lo, hi
	case r.firstK == len(r.in.Jobs):
		return 0, 0
	default:
		return min(lo, 0), min(hi, 0)
	}
}
