package network

// The ascent
const (
	priceStretch = 3    // in buckets: the time that a path can gain, by which a price matters
	leastWaste   = 0.15 // the share of a pass on nodes beyond the cutoff, from which pruning saves more than it costs
	firstReach   = 0.7  // the share of the gap that the first step aims to close
	reachGrowth  = 1.2  // on an earlier ascent's,
	leastReach   = 0.1  // within these multiples of the first step's
	mostReach    = 2
	strayedReach = 0.8  // what is left of it after a climb that gained nothing
	mostOvershot = 0.2  // the share of the gap by which a core may pass the goal, before it has lost touch
	leastMisled  = 0.2  // the share of the gap that a core must have gained in vain, to have misled
	leastPromise = 1e-3 // of a step
	coreMemory   = 4    // how many cores a node stays in, after it was last chosen
	extentFloor  = 0.02 // is added to the share of the nodes that tracking a job would double
)

// Pools
const (
	leastPooled   = 3  // nodes, for a pool to pay
	leastChained  = 32 // nodes, for a chain of pools
	poolsPerChain = 8  // in a chain of that many
	manyWanted    = 8  // arcs that are always worth replacing by one
)

// What is set aside before building. Only the memory that is used costs time.
const (
	firstArcsPerCell = 64
	laterArcsPerCell = 16      // since later grids have fewer, and a new slice would leave this one behind
	mostSpareItems   = 100_000 // past which a slice gets only a quarter to spare
)

// In units of work
const (
	stepWork    = 30_000 // of the bundle method
	nodeWork    = 150    // to add one
	pricingWork = 50     // for each node
	locateWork  = 40     // for each node of a core
	repriceWork = 6      // likewise
	sourceWork  = 3      // for each that is tried
	withinWork  = 4      // for each of a cell's own bucket
	passWork    = 5      // for each unit of Size, in two surveys or one guide
	nodeArcs    = 8      // the arcs that a node's part of a pass counts as
)
