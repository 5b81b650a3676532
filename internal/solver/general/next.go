package general

import (
	"math"

	"github.com/ksum/ksum/internal/solver/general/dominance"
)

// chooseNext decides how to go on with a span that is still open. It is settled if
// another attempt like this one would not find a better order.
func (a *attempt) chooseNext(facts *dominance.Facts, settled bool) {
	sp, growth := &a.span, growthIfKept
	if settled && a.mayProve() && a.gainedLittle() && a.search.uses(pressStalls) {
		sp.stalls++
		growth = growthIfStalled
	}
	a.halves = a.isWide()
	if a.halves {
		sp.stalls, growth = 0, growthIfHalved
	} else if settled && a.branchingPays() || a.mustBranch() {
		if job, end := a.fractional.Branch(facts); job >= 0 {
			a.branch, growth = &endOf{job, end}, growthIfBranched
		}
	}
	sp.effort = int64(min(float64(sp.effort)*growth, mostEffort))
}

func (a *attempt) gainedLittle() bool {
	return float64(a.bound()-a.original.bound) < littleGain*a.gap()
}

// isWide reports whether halving the span is likely to pay.
func (a *attempt) isWide() bool {
	// The width is lost only for those of the k jobs that are not charged.
	k := float64(a.question.K)
	lost := a.widthLoss() * max(1, k-a.fractional.Charged) / k
	if a.mayProve() { // each half will need a search over subsets
		return lost > math.Ldexp(provingWidthLoss, -a.span.stalls)*a.gap()
	}
	// All that matters is what raises the bound most.
	costsMost := lost > boundWidthLoss*a.gap() && lost > widthOverBuckets*a.bucketLoss(a.shift)
	isLastResort := a.gainedLittle() && a.widthLoss() > stalledWidthLoss*a.gap()
	return costsMost || isLastResort
}

// mayProve reports whether the search over subsets has a chance of ending.
func (a *attempt) mayProve() bool { return a.span.provableGap == 0 || a.gap() < a.span.provableGap }

// branchingPays reports whether branching on a job's end is likely to beat finer buckets
// and longer searches.
func (a *attempt) branchingPays() bool {
	s := a.search
	fine := 1<<a.shift <= s.short && a.bucketLoss(a.shift) <= branchBucketLoss*a.gap()
	close := a.fractional.Charged <= mostBranched && a.gap() <= branchGap*a.scale()
	return fine && close && !s.model.HasChangeovers && len(s.model.Jobs) > smallShop && s.uses(branchOnEnd)
}

func (a *attempt) mustBranch() bool { return a.span.effort < a.search.tuning.branchedBelow }
