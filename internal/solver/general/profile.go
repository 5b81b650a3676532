package general

// A profile divides an attempt's effort between the bound and the searches over subsets.
type profile struct {
	widthLoss     float64 // the share of the scale that a span's width may cost its first network
	bucketLoss    float64 // the share of the gap that the buckets may cost
	movesPrices   bool    // whether the ascent changes them
	refits        bool    // whether a narrowed span gives up the ascent's prices for a new fit
	leastClimbs   int     // of the ascent
	climbSteps    int     // in each
	worthClimbing float64 // the share to which a climb must bring the gap, for another
	beamShare     float64 // of the effort
	proofShare    float64 // of the effort
	patience      float64 // as in subset.Limit
}

var (
	usualProfile = profile{
		widthLoss: 0.08, bucketLoss: 0.03, movesPrices: true,
		leastClimbs: 2, climbSteps: 24, worthClimbing: 0.95,
		beamShare: 0.2, proofShare: 1,
	}
	tinyShopProfile = profile{
		widthLoss: 1, bucketLoss: 0.08, refits: true,
		leastClimbs: 1, climbSteps: 16, worthClimbing: 0.9,
		proofShare: 1000,
	}
	smallShopProfile = profile{
		widthLoss: 0.25, bucketLoss: 0.08, refits: true,
		leastClimbs: 1, climbSteps: 16, worthClimbing: 0.9,
		beamShare: 0.1, proofShare: 5,
	}
	batchedProfile = profile{
		widthLoss: 0.25, bucketLoss: 0.03, movesPrices: true,
		leastClimbs: 2, climbSteps: 24, worthClimbing: 0.95,
		beamShare: 0.2, proofShare: 10, patience: 8,
	}
	smallKProfile = profile{
		widthLoss: 0.25, bucketLoss: 0.03, movesPrices: true, refits: true,
		leastClimbs: 3, climbSteps: 24, worthClimbing: 0.97,
		beamShare: 0.4, proofShare: 3, patience: 8,
	}
	boundsOnlyProfile = profile{
		widthLoss: 0.08, bucketLoss: 0.03, movesPrices: true,
		leastClimbs: 4, climbSteps: 24, worthClimbing: 0.98,
		beamShare: 0.1, proofShare: 1,
	}
	easyShopProfile = profile{
		widthLoss: 0.08, bucketLoss: 0.03, movesPrices: true,
		leastClimbs: 2, climbSteps: 16, worthClimbing: 0.95,
		beamShare: 0.05, proofShare: 1, patience: 3,
	}
)

func (a *attempt) profile() *profile {
	s := a.search
	switch {
	case s.isTiny():
		return &tinyShopProfile
	case len(s.model.Jobs) <= smallShop && s.uses(smallShops):
		return &smallShopProfile
	case s.isBatched() && len(s.model.Jobs) <= batchedShop && s.uses(batchedShops):
		return &batchedProfile
	case s.k <= fewCounted && s.uses(smallK):
		return &smallKProfile
	case s.k < s.model.Counted && !a.mayProve() && s.uses(boundsOnly):
		return &boundsOnlyProfile
	case s.isEasy():
		return &easyShopProfile
	}
	return &usualProfile
}

// isTiny reports whether one search over subsets settles a span of any width.
func (s *search) isTiny() bool { return len(s.model.Jobs) <= tinyShop && s.uses(tinyShops) }

// isEasy reports whether the first few networks are likely to end the search.
func (s *search) isEasy() bool {
	n := len(s.model.Jobs)
	return smallShop < n && n <= easyShop && s.k == s.model.Counted && !s.model.MayIdle() && s.uses(easyShops)
}

// isBatched reports whether changeovers are likely to make the search hard.
func (s *search) isBatched() bool { return s.model.HasChangeovers && len(s.model.Jobs) > smallShop }

// isLong reports whether the order is annealed by windows.
func (s *search) isLong() bool { return len(s.model.Jobs) > s.tuning.annealedWhole }

// isNetworked reports whether the jobs are few enough for a network.
func (s *search) isNetworked() bool { return len(s.model.Jobs) <= s.tuning.networked }

// firstEffort is for a span's first attempt.
func (s *search) firstEffort() int64 {
	n := len(s.model.Jobs)
	effort := int64(n*min(n, mostPairedJobs))*s.tuning.workPerPair + leastEffort
	if s.isBatched() && s.uses(startLarger) {
		effort *= changeoverStart
	}
	return effort
}
