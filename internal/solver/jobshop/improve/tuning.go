package improve

// Dispatching
const (
	scarcity  = 4    // the power of a machine's load, as a share of the busiest's, by which its time counts
	leastWork = 0.01 // in mean steps, and likewise the least weight
)

// Work is counted in steps timed.
const (
	stepWork     = 20     // in the engine's units, for each step timed
	moveSteps    = 12     // what drawing a move counts as
	leastSpacing = 12     // of the marks
	refreshEvery = 20     // how many times the line's steps are timed between two refreshes
	visitSteps   = 200    // and how many times a window's are, before it moves on
	pollSteps    = 50_000 // between two looks at the context
	leastSteps   = 20     // are added to a line's, so that a short one is not refreshed all the time
)

// The temperature and the fees
const (
	cooling   = 0.25 // a run's last temperature, as a share of its first
	bandWidth = 0.35 // as a share of the threshold's height
	bandShare = 0.15 // of an order's weight, that it pays within the band
	lateShare = 0.06 // and that it pays for being late at all

	// In a narrow run
	narrowBand  = 0.3 // in typical costs, for each of the k
	narrowShare = 0.5 // in place of bandShare

	// Where late orders are counted
	lateFine              = 2    // in mean steps of delay
	rampBefore, rampAfter = 3, 3 // in mean steps from the due date
	rampRate              = 0.3  // as a share of the weight
	prohibitive           = 100  // how much higher a fine must be, for each step, never to be paid

	penaltyGrowth = 1.1 // for each refresh at which a deadline is missed; it otherwise falls as fast
	leastPenalty  = 0.5
	mostPenalty   = 1e12
)

// The shares of the moves
const (
	criticalShare   = 0.5  // that start on a critical path
	remodeShare     = 0.15 // that only change a step's machine, if it has a choice
	ownMachineShare = 0.5  // whose rival is on the step's present machine
	lateOrderShare  = 0.1  // that move a whole order to its due date or to the end, where late orders are counted
	tradeShare      = 0.22
	swapShare       = 0.25
	overtakeShare   = 0.7 // of the others, that change one pool's running order alone
	batchShare      = 0.5 // and that move whole runs of a family
)

// Rivals
const (
	nearRivals = 2    // the mean number of steps that one lies beyond
	farShare   = 0.15 // of them may be far,
	mostRivals = 60   // beyond at most so many
)

// Staying close to a previous plan
const (
	homeShare         = 0.4 // of the moves, that take strays back
	wholeOrderShare   = 0.3 // of those, that take a whole order
	chainShare        = 0.5 // that go on with another stray
	anyNeighbourShare = 0.3 // that go next to a neighbour which has itself moved
	nearStrays        = 3   // how many places away that other may be, for each machine
	countsPerStep     = 4   // steps that are counted in the time that one is timed
	tieShare          = 0.1 // of the price of a move, that it costs to delay every step by one
)

// Walking
const (
	walkRefresh     = 250  // moves between two refreshes
	walkFarShare    = 0.25 // of the moves on one machine, that pass more than one step
	walkRemodeShare = 0.5  // of the moves of a step that has a choice of machines

	// In the engine's units of work: for each move, and the others for each step
	drawWork, reorderWork, timeWork, flowWork, refreshWork = 90, 6, 5, 8, 20
)

// Tabu search
const (
	tabuRefresh              = 200 // moves between two refreshes
	banSlots                 = 1 << 14
	tenureLeast, tenureRange = 6, 10 // in moves

	pathWork, throughWork = 20, 15 // for each step
)
