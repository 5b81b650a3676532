package anytime

import (
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Record holds the best order and the best bound so far for each k that is wanted.
type Record struct {
	In sequence.Instance
	Brackets
	orders []*keptOrder

	memory *limit.Account
	summer sequence.Summer
	// A fork shows its orders to nobody, so those that it gives up can be used again.
	isFork bool
	spare  [][]int
}

// A keptOrder is shared by all the k for which it is the best.
type keptOrder struct {
	jobs  []int
	users int
}

// bytes leaves room for the copy that a caller will want.
func (o *keptOrder) bytes() int64 { return 16 * int64(len(o.jobs)) }

// NewRecord has no order yet, and wants every k or only the instance's.
func NewRecord(in sequence.Instance, everyK bool, memory *limit.Account) *Record {
	r := &Record{In: in, Brackets: NewBrackets(in.K, in.K, in.Tardiness), memory: memory}
	if everyK {
		r.Brackets = NewBrackets(1, in.Counted(), in.Tardiness)
	}
	r.orders = make([]*keptOrder, len(r.Values))
	return r
}

// Order is the best order for k = FirstK + i. It must not be changed.
func (r *Record) Order(i int) []int { return r.orders[i].jobs }

// Offer keeps a valid order, which it then owns, for every k that it improves, and
// reports whether there was one.
func (r *Record) Offer(order []int) bool {
	var values []int64
	if len(r.Values) == 1 {
		values = []int64{r.In.Value(order)}
	} else {
		values = r.summer.Sums(r.In, order)
	}
	kept := &keptOrder{jobs: order}
	for i, value := range values {
		r.keepIfBetter(i, value, kept)
	}
	if kept.users == 0 {
		r.giveUp(kept)
	}
	return kept.users > 0
}

// OfferSimple is Offer for the orders that a search begins with, which users see beside its answer.
// For one k, such an order also replaces one of the same value that it beats on ties.
func (r *Record) OfferSimple(order []int) {
	if len(r.Values) > 1 {
		r.Offer(order)
		return
	}
	value := r.In.Value(order)
	if value == r.Values[0] && r.In.Ties(order).Compare(r.In.Ties(r.Order(0))) < 0 {
		r.Values[0]++
	}
	r.keepIfBetter(0, value, &keptOrder{jobs: order})
}

// Blank is an empty order with room for all jobs, to fill and offer.
func (r *Record) Blank() []int {
	if last := len(r.spare) - 1; last >= 0 {
		order := r.spare[last]
		r.spare = r.spare[:last]
		return order[:0]
	}
	return make([]int, 0, len(r.In.Jobs))
}

func (r *Record) giveUp(order *keptOrder) {
	if r.isFork {
		r.spare = append(r.spare, order.jobs)
	}
}

func (r *Record) keepIfBetter(i int, value int64, order *keptOrder) {
	if value >= r.Values[i] {
		return
	}
	r.drop(i)
	r.Values[i], r.orders[i] = value, order
	if order.users++; order.users == 1 {
		r.memory.Overdraw(order.bytes())
	}
}

func (r *Record) drop(i int) {
	if old := r.orders[i]; old != nil {
		if old.users--; old.users == 0 {
			r.memory.Release(old.bytes())
			r.giveUp(old)
		}
	}
}

// Fork returns a record with the same values to beat, for another goroutine.
func (r *Record) Fork() *Record {
	return &Record{In: r.In, Brackets: Brackets{FirstK: r.FirstK, Values: slices.Clone(r.Values)}, orders: make([]*keptOrder, len(r.orders)), memory: r.memory, isFork: true}
}

// Merge takes over what a fork has found.
func (r *Record) Merge(fork *Record) {
	for i, order := range fork.orders {
		if order != nil {
			r.keepIfBetter(i, fork.Values[i], order)
		}
	}
	fork.Release()
}

// Release stops charging for the record's orders.
func (r *Record) Release() {
	for i := range r.orders {
		r.drop(i)
	}
}

// Result gives what the record holds, and releases it.
func (r *Record) Result(stopped error) Result {
	result := Result{Values: r.Values, Bounds: r.bounds, Orders: make([][]int, len(r.orders)), Stopped: r.Verdict(stopped)}
	for i := range r.orders {
		result.Orders[i] = r.Order(i)
	}
	r.Release()
	return result
}

// Widest adds the order to the brackets' report.
func (r *Record) Widest(phase Phase) Report {
	report := r.Brackets.Widest(phase)
	report.Order = r.Order(report.K - r.FirstK)
	return report
}
