package lawler

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/ksum/ksum/internal/solver/pwl"
)

const (
	// nodesPerWorker is the least work for which a goroutine pays.
	nodesPerWorker = 512
	// batch is how many nodes a worker takes at a time.
	batch = 4
)

// A rule is what a rising pass does with a node. Each worker has its own.
type rule interface {
	// borrow reports whether it could give the node a cost that needs no pieces of its own.
	borrow(x *node) bool
	// combine folds one more edge's cost into the node's.
	combine(x *node, buffer, soFar, edge pwl.Func) pwl.Func
	// pass is called for each edge, once its sets' costs have been read.
	pass(e edge)
	// keep gives the node a copy of its cost.
	keep(x *node, cost pwl.Func) error
}

// rise runs the recursion from the leaves up, on all threads. Workers take
// nodes in turn and wait only for a child that another is still working on,
// which suits a graph whose ranks are too narrow to share out one by one. A
// node's result depends on its children alone, so on no timing.
func (g *graph) rise(pass uint32, unit int64, newRule func() rule) error {
	// No cost of an earlier pass is read again.
	g.store.recycle()
	var taken atomic.Int64
	var failure atomic.Pointer[error]
	work := func() {
		w := riser{graph: g, pass: pass, unit: unit, rule: newRule(), failure: &failure}
		for failure.Load() == nil {
			from := len(g.nodes) - 1 - int(taken.Add(batch)-batch)
			if from < 0 {
				return
			}
			err := g.ctx.Err()
			for i := from; i > from-batch && i >= 0 && err == nil; i-- {
				err = w.finish(g.nodes[i])
			}
			if err != nil {
				cause := err
				failure.CompareAndSwap(nil, &cause)
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(g.Threads, runtime.GOMAXPROCS(0), len(g.nodes)/nodesPerWorker) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	if err := failure.Load(); err != nil {
		return *err
	}
	if len(g.root.cost) == 0 {
		g.root = nil
	}
	return nil
}

type riser struct {
	*graph
	pass    uint32
	unit    int64
	rule    rule
	failure *atomic.Pointer[error]

	soFar, edgeCost, spare pwl.Func
	long                   longSteps
}

// finish works out a node's cost, and drops its edges that lead nowhere.
func (w *riser) finish(x *node) error {
	live := x.edges[:0]
	for _, e := range x.edges {
		if !w.await(e.before) || !w.await(e.after) {
			return *w.failure.Load()
		}
		if e.clip() {
			live = append(live, e)
		} else {
			w.rule.pass(e)
		}
	}
	if x.edges, x.added = live, (pwl.Linear{}); !w.rule.borrow(x) {
		if err := w.combine(x); err != nil {
			return err
		}
	}
	x.finished.Store(w.pass)
	return nil
}

// combine gives a node the cost of all its edges together.
func (w *riser) combine(x *node) error {
	w.soFar = w.soFar[:0]
	for i, e := range x.edges {
		if err := w.long.begin(w.ctx, &w.store, len(w.soFar)+e.before.pieces()+e.after.pieces()); err != nil {
			return err
		}
		sum := w.sum(x, &e, w.unit)
		w.edgeCost = sum.On(w.edgeCost, e.lo, e.hi)
		if w.rule.pass(e); i == 0 {
			w.soFar, w.edgeCost = w.edgeCost, w.soFar
		} else {
			w.soFar, w.spare = w.rule.combine(x, w.spare, w.soFar, w.edgeCost), w.soFar
		}
		w.long.end()
	}
	return w.rule.keep(x, w.soFar)
}

func (x *node) pieces() int {
	if x == nil {
		return 0
	}
	return len(x.cost)
}

// await waits for a child, and reports false if the pass has failed.
func (w *riser) await(child *node) bool {
	for spins := 1; child != nil && child.finished.Load() != w.pass; spins++ {
		if spins%4096 == 0 {
			if w.failure.Load() != nil {
				return false
			}
			runtime.Gosched()
		}
	}
	return true
}
