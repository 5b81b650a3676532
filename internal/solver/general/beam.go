package general

import (
	"context"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/general/subset"
)

// searchSubsets runs a narrow beam and a wider one, which mostly serve to find an
// order. Then it tries for a proof, for as long as the step's effort allows.
func (st *step) searchSubsets(ctx context.Context, net *network.Network, memory *limit.Account) error {
	var total *subset.Total
	if st.search.tied != nil {
		second, err := st.boundTotal(ctx, net, memory)
		if second == nil {
			return err
		}
		total = subset.NewTotal(second.Guide())
	}
	var guide *network.Guide
	search := func(within subset.Limit) (subset.Result, error) {
		if st.pruneToCutoff(net) || guide == nil {
			guide = net.Guide()
		}
		result, err := st.subsets.Search(ctx, guide, total, within, memory.Share(memory.Left()))
		return result, st.learn(result.Finding, err)
	}
	effort, width := float64(st.span.effortAfter(net.Work)), st.search.tuning.firstWidth
	narrow, err := search(subset.Limit{Width: width})
	if err != nil || st.closed() {
		return err
	}
	if st.pruneToCutoff(net) {
		guide = nil
	}
	if st.partsFirst() {
		return nil
	}
	proofWork := st.proofWork(effort)
	// Tracking takes about half as much work again, and several times the memory. Without
	// idle time a set fixes its end, and the search is cheaper than that.
	if size := proofWork / 60; size > 2*net.Size() && net.Model.MayIdle() {
		if err := st.Take(net.Track(ctx, st.blend, size, memory)); err != nil || st.closed() {
			return err
		}
		guide = nil
	}
	if widening := st.pace().beamShare * effort / float64(narrow.Work+1); widening >= 2 {
		if _, err := search(subset.Limit{Width: int(min(float64(width)*widening, 1e8))}); err != nil || st.closed() {
			return err
		}
	}
	if proofWork == 0 {
		return nil
	}
	gap, n := st.gap(), len(net.Model.Jobs)
	whole, err := search(subset.Limit{Work: proofWork, Patience: st.pace().patience})
	switch {
	case whole.Left > max(80, n*19/20) && len(st.search.spans) > 1: // each of which would try again
		st.span.provableGap = st.gap() / 4
	case whole.Left > max(80, n*9/10):
		st.span.provableGap = st.gap() / 2
	case whole.Left > max(200, n*2/3): // one finer network will not be enough
		st.span.provableGap = gap * 0.6
	}
	return err
}

// pruneToCutoff reports whether the step has lowered the cutoff since the last pruning.
func (st *step) pruneToCutoff(net *network.Network) bool {
	lowered := st.question.Cutoff < net.Span.Cutoff
	if lowered {
		net.Span.Cutoff = st.question.Cutoff
		net.Prune()
	}
	return lowered
}

// proofWork is what a search that drops nothing may take, or 0 if it is not worth trying.
func (st *step) proofWork(effort float64) int64 {
	if !st.mayProve() {
		return 0
	}
	if st.slip(st.shift) > st.gap()/2 { // finer buckets will make it far easier
		effort *= 0.3
	}
	return int64(st.pace().proofShare * effort)
}

// learn takes a beam's order and bound. The bound leaves that order out, so it is
// of no use while the order's equals are wanted.
func (st *step) learn(found shop.Finding, err error) error {
	s := st.search
	if err != nil || found.Plans == nil || s.tied != nil {
		return st.Take(found, err)
	}
	value := s.model.Value(found.Plans[0], st.question.K)
	st.span.solved, st.span.least = found.Bound.Value() >= value, value
	found.Bound = anytime.AtLeast(min(found.Bound.Value(), value))
	if s.level != nil {
		found.Bound = anytime.Bound{}
	}
	if value < st.goal {
		st.goal, st.question.Cutoff = value, value-1+s.slack()
	}
	return st.Take(found, nil)
}
