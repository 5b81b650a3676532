package prices

// The grid. Knots are doubled up to the usual number. With few machines and no tolls they are doubled
// further, for as long as that pays or has been cheap.
const (
	pointsPerKnot                       = 2             // delays between two knots
	firstKnots, usualKnots, finestKnots = 12, 192, 1536 // of each curve
	finestMachines                      = 64
	leastFineGain                       = 0.03 // the share of the gap that a doubling must close
	cheapWork                           = 150_000_000

	ordersPerKnot = 250  // in a sample
	thresholds    = 1024 // entries of the table
	mostPrice     = 1e18
)

// Climbs
const (
	climbSteps   = 80   // between two certified bounds
	leastGain    = 0.01 // the share of the gap that a climb must close, not to have failed
	mostFailures = 2    // climbs in a row, after which the knots are doubled
	rescuedRent  = 0.1  // all rent as a share of the value, below which the ascent has got nowhere
)

// Tolls
const (
	tolledKnots = 24   // from which they are charged
	mostTolls   = 5000 // options, in a shop that has any
	leastRent   = 0.1  // as a share of the mean, that is added to each machine's when detours are divided
)

// The volume algorithm
const (
	freshShare   = 0.08 // of a new slope, in the direction
	firstReach   = 0.1  // the share of the gap that a step aims to close
	mostReach    = 2
	leastReach   = 0.005 // with which a climb begins
	stalledReach = 0.001 // and at which it ends
	reachGrowth  = 1.1   // after a step that gains, and would go on
	reachDecay   = 0.66  // after so many that do not:
	mostMisses   = 10

	firstStretch, stretchGrowth = 2, 4 // in knots, over which the direction is smoothed
	stretchPower                = 0.75 // of a stretch, that its mean is weighted by
)

// In units of work
const (
	regularWork, irregularWork, certainWork = 6, 60, 90 // for each delay of an option
	shareWork                               = 6
	batchWork, peakWork                     = 2, 15 // for each pair of slots, and for each toll and slot

	ordersPerPoll = 256
)
