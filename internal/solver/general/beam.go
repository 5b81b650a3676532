package general

import (
	"context"
	"math"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/subset"
)

const (
	// A beam that overflowed by a factor x needs about x^overflowPower its width to drop nothing.
	overflowPower = 1.7
	mostWidening  = 30
)

// searchSubsets runs a narrow beam, which mostly serves to find an order, and then
// wider ones while the step's effort allows, or a proof seems near.
func (st *step) searchSubsets(ctx context.Context, net *network.Network, memory *limit.Account) error {
	effort := float64(max(net.Work, st.span.effort))
	var total *subset.Total
	if st.search.tied != nil {
		second, err := st.boundTotal(ctx, net, memory)
		if second == nil {
			return err
		}
		defer second.Free()
		total = subset.NewTotal(second.Guide())
	}
	allowed, finishing := effort*st.pace().beamShare, false
	for width, guide := st.search.tuning.firstWidth, net.Guide(); ; {
		result, err := subset.Search(ctx, guide, total, width, limit.NewAccount(memory.Left()))
		if st.work += result.Work; err != nil {
			return err
		}
		if st.learn(result); st.closed() {
			return nil
		}
		if st.question.Cutoff < net.Span.Cutoff {
			net.Span.Cutoff = st.question.Cutoff
			net.Prune()
			guide = net.Guide()
		}
		if finishing {
			st.span.failedFinishes++
		}
		overflow := math.Pow(float64(result.Widest)/float64(width), overflowPower) * math.Pow(st.pace().distrust, float64(st.span.failedFinishes))
		st.crowding = overflow * float64(result.Work) / effort
		allowed -= float64(result.Work)
		widening := min(allowed/float64(result.Work+1), mostWidening)
		if width > st.search.tuning.firstWidth && st.crowding < st.pace().worthFinishing {
			widening, finishing = 2*overflow, true
		}
		if widening < 2 || st.partsFirst() {
			return nil
		}
		width = int(min(float64(width)*widening, 1e8))
	}
}

// learn takes a beam's order and bound. The bound leaves that order out, so it is
// of no use while the order's equals are wanted.
func (st *step) learn(result subset.Result) {
	s := st.search
	if result.Order == nil || s.level == nil {
		st.raise(result.Bound)
	}
	if result.Order == nil {
		return
	}
	if st.found = append(st.found, result.Order); s.tied != nil {
		return
	}
	value := s.model.Value(result.Order, st.question.K)
	st.span.solved, st.span.least = result.Bound >= value, value
	if value < st.goal {
		st.goal, st.question.Cutoff = value, value-1+s.slack()
	}
}
