package general

// smallShop is the most jobs for which a long search over subsets always beats better bounds.
const smallShop = 24

// isEasy reports whether the first few networks are likely to end the search, so
// that good orders are not worth waiting for.
func (s *search) isEasy() bool {
	n := len(s.model.Jobs)
	return smallShop < n && n <= 120 && s.k == s.model.Counted && !s.model.MayIdle()
}

// A pace divides a step's effort between the bound and the searches over subsets.
type pace struct {
	widest                  float64 // the share of the value that a span's width may cost its first network
	fineSlip                float64 // the share of the gap that the buckets may cost
	movesPrices             bool    // which were fitted with no thought of changeovers or buckets
	refits                  bool    // whether a narrowed span gives those up for a new fit
	leastRounds, climbSteps int     // of the ascent, and in each
	worthClimbing           float64 // the share to which a round must bring the gap, for another
	beamShare, proofShare   float64 // of the effort
	patience                float64 // as in subset.Limit
}

func (st *step) pace() pace {
	if len(st.search.model.Jobs) <= smallShop {
		return pace{widest: 0.25, refits: true, fineSlip: 0.08, leastRounds: 1, climbSteps: 16, worthClimbing: 0.9, beamShare: 0.1, proofShare: 5}
	}
	p := pace{widest: 0.08, fineSlip: 0.03, movesPrices: true, leastRounds: 2, climbSteps: 24, worthClimbing: 0.95, beamShare: 0.2, proofShare: 1}
	switch {
	case st.question.K <= 10: // the ascent is slow to start, and many partial orders cost nothing
		p.widest, p.refits, p.leastRounds, p.worthClimbing = 0.25, true, 3, 0.97
		p.beamShare, p.proofShare, p.patience = 0.4, 3, 8
		if st.gap() > 0.03*st.scale() { // which is then often the order's fault
			p.beamShare *= 3
		}
	case st.question.K < st.search.model.Counted && !st.mayProve(): // a climb costs less than another span's network
		p.leastRounds, p.worthClimbing, p.beamShare = 4, 0.98, 0.1
	case st.search.isEasy():
		p.climbSteps, p.beamShare, p.patience = 16, 0.05, 3
	}
	return p
}

// firstEffort is for a span's first step.
func (s *search) firstEffort() int64 {
	n := len(s.model.Jobs)
	effort := int64(n*min(n, 200))*s.tuning.workPerPair + 2_000_000
	if s.model.HasChangeovers && n > smallShop { // where prices alone leave more cells
		effort *= 2
	}
	return effort
}
