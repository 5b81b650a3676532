package general

import (
	"time"
)

// This file has every tuned number of the search's control. Those inside a stage are at the
// top of its package. None can make an answer wrong. Work is in units of about a nanosecond.

// A tuning holds the numbers that tests change, to force rare paths.
type tuning struct {
	annealedWhole int           // the most jobs that are annealed as one, rather than by windows
	networked     int           // the most jobs for which a network is built, up to network.MostJobs
	movesPerJob   int           // the length of the shortest burst of annealing
	firstWidth    int           // of the narrow beam
	workPerPair   int64         // of jobs, that a span's first network may take
	branchedBelow int64         // the effort below which a span branches on an end, whether or not that pays
	carlierNodes  int           // for up to carlierJobs jobs
	bredJobs      int           // from which an order with batches is bred
	thriftyJobs   int           // from which a search with batches is held back
	thriftyTime   time.Duration // that it then takes at most
}

var defaultTuning = tuning{
	annealedWhole: 400,
	networked:     1200,
	movesPerJob:   600,
	firstWidth:    16,
	workPerPair:   1500,
	carlierNodes:  2000,
	bredJobs:      40,
	thriftyJobs:   90,
	thriftyTime:   15 * time.Second,
}

// Kinds of problem
const (
	tinyShop    = 12   // the most jobs of a tiny shop
	smallShop   = 24   // the most jobs of a small shop
	batchedShop = 32   // of one with changeovers that is still left to the search over subsets
	easyShop    = 120  // the most jobs of an easy one
	fewCounted  = 10   // the greatest small k
	carlierJobs = 500  // past which Carlier's search gets fewer nodes
	mostUnlike  = 0.25 // the share of the jobs with a release date or another weight, for the plain problem to be solved
	mostPieces  = 16   // into which a job is cut, to plan the others around it
	mostGrowth  = 1.5  // the factor by which pieces may outnumber jobs
)

// Annealing
const (
	mostFailures  = 12    // bursts in a row, after which annealing has stalled
	leastGain     = 0.001 // the share of the gap that a burst must close, not to have failed
	mostDoublings = 8     // of a burst's length, one for each failure, once nothing else runs
	mostMoves     = 1e8   // in a burst that is sized to the attempts beside it
	firstSweeps   = 6     // of a long order, before its first network
	batchingMoves = 5     // how much longer the first bursts are with changeovers
	shortMoves    = 3     // how much shorter a short burst is
	sweepHeat     = 0.1   // as in local.Effort
	longRefits    = 4     // the most fits of prices to dispatch a long order by
	dispatchWork  = 200   // for each job
)

var (
	firstHeats = [...]float64{1, 0.05}             // of the two bursts that run first, side by side
	laterHeats = [...]float64{0.3, 1.5, 0.03, 0.1} // which later bursts take in turn
)

// Breeding
const (
	breedingWork  = 1_200_000_000
	broodSize     = 6
	breeders      = 2 // fixed, so that threads do not change the result
	breedingSlice = 30_000_000
	birthWork     = 42_000 // about, for each job
	fullyBred     = 100    // jobs, below which the work falls with their cube
	refitGain     = 0.02   // the share of the value by which that must fall, for new prices
)

// Thrift
const (
	thriftyHeap = 260 << 20
	nearProof   = 0.3 // the share of the jobs that a proof may have failed to get to
)

// thriftyBytes are for a round of one attempt, and of two. An account counts more than is used.
var thriftyBytes = [...]int64{320 << 20, 420 << 20}

// Spans and their effort
const (
	spansPerRound = 4  // fixed, so that threads do not change the result
	mostSpans     = 48 // ends the halving where the value hardly depends on the threshold
	deferredRatio = 4  // of a span's effort to the leader's, above which it waits

	leastEffort     = 2_000_000 // of a first attempt
	mostPairedJobs  = 200       // with which each job counts as paired, for that effort
	changeoverStart = 2         // how much larger it is with changeovers
	mostEffort      = 1e12
	effortCut       = 3 // by which it is divided, if a first network does not fit in memory
	mostOverrun     = 3 // of an effort, that later plans follow; a first network can take far more

	// How the effort grows with each attempt.
	growthIfKept     = 1.7
	growthIfStalled  = 2.5
	growthIfHalved   = 1.1
	growthIfBranched = 1.05
)

// Prices and the tail
const (
	refitWidth     = 0.6     // the share of its width to which a span must have narrowed, for a new fit
	refitLoss      = 0.01    // and the share of the scale that its width must still cost
	pricedHalving  = 0.125   // without a network, the share of the gap that a span's width may cost
	partedJobs     = 100_000 // without a network, the jobs over all the parts of a span that one attempt bounds
	leastParts     = 4
	mostTailK      = 12   // the greatest k for which the tail is searched
	tailEffort     = 3    // how many times the attempt's effort it may take
	tailRetry      = 4    // how much more it must be allowed, to be tried again
	tailShrinkRoom = 0.75 // a span that would keep more than this share of its width is halved
)

// The network
const (
	factsWork       = 40   // for each pair of jobs
	cellWork        = 1500 // in a whole attempt, with its arcs
	pairWork        = 4    // for each arc that is tried
	halvingWork     = 50   // for each cell
	cellBytes       = 600  // in a whole attempt, with its arcs
	rerankDistance  = 0.5  // the places that the mean job must move, for new ranks
	coarseBucket    = 2    // in short jobs: the width above which a bucket is coarse
	coarseEffort    = 10   // how much more effort may go into getting past those
	coreShare       = 0.15 // of the nodes
	leastCore       = 30_000
	mostClimbs      = 50 // in one attempt
	mostMisled      = 3  // climbs that are tried again
	totalClimbSteps = 30 // of the second network, which breaks ties
)

// The searches over subsets
const (
	trackedWork     = 60  // of a proof, for each unit of size that tracking may add
	leastTracked    = 2   // the growth that must be allowed, for tracking to begin
	leastWidening   = 2   // for a second beam to be worth running
	widestBeam      = 1e8 // partial orders
	coarseProofLoss = 0.5 // the share of the gap that buckets must cost, for a proof to await finer ones
	coarseProofWork = 0.3 // and the share of its work that it then gets
)

// A setback is how early a proof gave up, with the gap at which the next is tried.
type setback struct {
	leastLeft, shareLeft float64 // the jobs that it did not get to must be more than both
	nextGap              float64 // as a share of the present one
}

var (
	sharedSetback = setback{80, 0.95, 0.25} // with other spans, each of which would try again
	earlySetback  = setback{80, 0.9, 0.5}
	longSetback   = setback{200, 2.0 / 3, 0.6} // one finer network will not be enough
)

// What comes next. The first five are shares of the gap.
const (
	littleGain       = 0.05 // an attempt that closes less has gained little
	provingWidthLoss = 0.45 // what its width may cost a span that may be proved; halved by each stall
	boundWidthLoss   = 0.15 // and one that is only bounded
	stalledWidthLoss = 0.3  // or one of those that gained little
	branchBucketLoss = 0.15 // the most that buckets may cost, for a branch on an end
	widthOverBuckets = 2    // how much more than the buckets the width must cost, for halving to come first
	mostBranched     = 12   // charged jobs, for a branch on an end
	branchGap        = 0.1  // and the gap, as a share of the scale
)

// Conflicts
const (
	trialWork   = 30_000_000 // for each question about a set of deadlines
	trialJobs   = 3_000_000  // over all those questions
	mostTrials  = 400
	overrunWork = 10 * trialWork // to bound how late a conflict is
)

// Polishing
const (
	polishTimePerJob = 150 * time.Microsecond
	polishMoves      = 1000       // for each job
	plainPolishMoves = 125        // without rules, where the search itself takes less time than that
	mostPolishMoves  = 400_000    // which are made even after a stop
	polishHeat       = 0.3        // as in local.Effort
	longPolishHeat   = 0.02       // for a sweep
	polishHaste      = 0.1        // what lost time costs, as a share of the mean weight
	polishFailures   = 5          // bursts, after which thorough polishing has stalled
	leastPolishGain  = 0.0005     // the share of the total that one must save, not to have failed
	swappedInFull    = 500        // the most jobs for which neighbours are always swapped to the end
	mostSwapSteps    = 10_000_000 // for more jobs than that
	rescoreSteps     = 10         // that scoring the whole order counts as, for each job
)
