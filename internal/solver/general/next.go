package general

import (
	"math"

	"github.com/ksum/ksum/internal/solver/general/dominance"
)

// How a span's effort grows with each step.
const growthIfKept, growthIfStalled, growthIfHalved, growthIfParted = 1.7, 2.5, 1.1, 1.05

// chooseNext decides how to go on with a span that is still open. It is settled if
// another step like this one would not find a better order.
func (st *step) chooseNext(facts *dominance.Facts, settled bool) {
	sp, growth := &st.span, growthIfKept
	if sp.stalled = settled && st.mayProve() && st.gainedLittle(); sp.stalled {
		sp.stalls, growth = sp.stalls+1, growthIfStalled
	}
	if st.split = st.isWide(); st.split {
		sp.stalls, growth = 0, growthIfHalved
	} else if settled && st.partingPays() || st.partsFirst() {
		if job, end := st.blend.Torn(facts); job >= 0 {
			st.torn, growth = &tornAt{job, end}, growthIfParted
		}
	}
	sp.effort = int64(min(float64(sp.effort)*growth, 1e12))
}

func (st *step) gainedLittle() bool { return float64(st.bound()-st.original.bound) < 0.05*st.gap() }

// isWide reports whether halving the span is likely to pay.
func (st *step) isWide() bool {
	// The width is lost only for those of the k jobs that are not charged.
	k := float64(st.question.K)
	lost := st.loss() * max(1, k-st.blend.Charged) / k
	if !st.mayProve() { // all that matters is what raises the bound most
		return lost > 0.15*st.gap() && lost > 2*st.slip(st.shift) || st.gainedLittle() && st.loss() > 0.3*st.gap()
	}
	// Each half will need a search over subsets. But width also weakens the rules for
	// neighbours, by an amount that shows only as a bound that stalls.
	return lost > math.Ldexp(0.45, -st.span.stalls)*st.gap()
}

// mayProve reports whether the search over subsets has a chance of ending.
func (st *step) mayProve() bool { return st.span.provableGap == 0 || st.gap() < st.span.provableGap }

// partingPays reports whether branching on a job's end is likely to beat finer buckets
// and longer searches. That takes a gap that comes from which few jobs are charged.
func (st *step) partingPays() bool {
	m := st.search.model
	fine := 1<<st.shift <= st.search.short && st.slip(st.shift) <= 0.15*st.gap()
	return fine && !m.HasChangeovers && st.blend.Charged <= 12 && len(m.Jobs) > smallShop && st.gap() <= st.scale()/10
}

func (st *step) partsFirst() bool { return st.span.effort < st.search.tuning.partedBelow }
