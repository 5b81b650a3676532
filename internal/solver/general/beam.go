package general

import (
	"context"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/general/subset"
)

// A beamer runs searches over subsets along one network.
type beamer struct {
	*attempt
	ctx    context.Context
	memory *limit.Account
	net    *network.Network
	guide  *network.Guide // nil if the network has changed
	total  *subset.Total  // nil unless ties are broken
}

// searchSubsets runs a narrow beam and a wider one, which mostly serve to find an
// order. Then it tries for a proof, for as long as the attempt's effort allows.
func (a *attempt) searchSubsets(ctx context.Context, net *network.Network, memory *limit.Account) error {
	b, s := &beamer{attempt: a, ctx: ctx, memory: memory, net: net}, a.search
	if s.tied != nil {
		second, err := a.boundTotal(ctx, net, memory)
		if second == nil {
			return err
		}
		b.total = subset.NewTotal(second.Guide())
	}
	effort := float64(a.span.effortAfter(net.Work))
	narrow, err := b.run("narrow beam", subset.Limit{Width: s.tuning.firstWidth})
	if err != nil || a.closed() {
		return err
	}
	b.prune()
	if a.mustBranch() {
		return nil
	}
	proofWork := a.proofWork(effort)
	if err := b.track(proofWork / trackedWork); err != nil || a.closed() {
		return err
	}
	if err := b.widen(effort, narrow.Work); err != nil || a.closed() || proofWork == 0 {
		return err
	}
	return b.prove(proofWork)
}

// prune catches the network up with a cutoff that the attempt has lowered.
func (b *beamer) prune() {
	if b.question.Cutoff < b.net.Span.Cutoff {
		b.net.Span.Cutoff = b.question.Cutoff
		b.net.Prune()
		b.guide = nil
	}
}

func (b *beamer) run(stage string, within subset.Limit) (result subset.Result, err error) {
	err = b.stage(stage, func() (packed.Finding, error) {
		b.prune()
		if b.guide == nil {
			b.guide = b.net.Guide()
		}
		result, err = b.subsets.Search(b.ctx, b.guide, b.total, within, b.memory.Share(b.memory.Left()))
		return b.learn(result.Finding), err
	})
	return result, err
}

// learn lowers the cutoff to a beam's order. The beam's bound leaves that order out, so
// it is of no use while the order's equals are wanted.
func (a *attempt) learn(found packed.Finding) packed.Finding {
	s := a.search
	if found.Plans == nil || s.tied != nil {
		return found
	}
	value := s.model.Value(found.Plans[0], s.k)
	a.span.solved, a.span.least = found.Bound.Value() >= value, value
	found.Bound = anytime.AtLeast(min(found.Bound.Value(), value))
	if s.level != nil {
		found.Bound = anytime.Bound{}
	}
	if value < a.goal {
		a.goal, a.question.Cutoff = value, value-1+s.slack()
	}
	return found
}

// track grows the network up to a size. That takes about half as much work again as the
// proof. Without idle time a set fixes its end, and the proof is cheaper without, as in a tiny shop.
func (b *beamer) track(size int64) error {
	if size <= leastTracked*b.net.Size() || !b.net.Model.MayIdle() || b.search.isTiny() || !b.search.uses(useTracking) {
		return nil
	}
	b.guide = nil
	return b.stage("tracking", func() (packed.Finding, error) { return b.net.Track(b.ctx, b.fractional, size, b.memory) })
}

// widen runs a beam with its share of the effort, given the work of the narrow one.
func (b *beamer) widen(effort float64, narrowWork int64) error {
	s := b.search
	widening := b.profile().beamShare * effort / float64(narrowWork+1)
	if widening < leastWidening || !s.uses(widenBeam) {
		return nil
	}
	_, err := b.run("wide beam", subset.Limit{Width: int(min(float64(s.tuning.firstWidth)*widening, widestBeam))})
	return err
}

// proofWork is what a search that drops nothing may take, or 0 if it is not worth trying.
func (a *attempt) proofWork(effort float64) int64 {
	if !a.mayProve() {
		return 0
	}
	if a.bucketLoss(a.shift) > coarseProofLoss*a.gap() && a.search.uses(awaitFiner) {
		effort *= coarseProofWork
	}
	return int64(a.profile().proofShare * effort)
}

// prove keeps every partial order. If it gives up early, it says when to try again.
func (b *beamer) prove(work int64) error {
	gap, n := b.gap(), float64(len(b.net.Model.Jobs))
	result, err := b.run("proof", subset.Limit{Work: work, Patience: b.profile().patience})
	b.nearsProof = result.Left > 0 && float64(result.Left) < nearProof*n
	suffers := func(s setback) bool {
		return float64(result.Left) > max(s.leastLeft, s.shareLeft*n) && b.search.uses(deferProofs)
	}
	switch {
	case len(b.search.spans) > 1 && suffers(sharedSetback):
		b.span.provableGap = b.gap() * sharedSetback.nextGap
	case suffers(earlySetback):
		b.span.provableGap = b.gap() * earlySetback.nextGap
	case suffers(longSetback):
		b.span.provableGap = gap * longSetback.nextGap
	}
	return err
}
