package jobshop

import (
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/steer"
)

// Each policy is a choice of how to search, with its reason.
var (
	useAnnealing   = steer.NewPolicy("shop-anneal", "good schedules come from nothing else in a large shop")
	useRules       = steer.NewPolicy("shop-rules", "a schedule that is right in the large takes annealing long to find")
	usePrices      = steer.NewPolicy("shop-prices", "where orders outnumber machines, prices give most of the bound")
	steerPrices    = steer.NewPolicy("shop-steer", "where prices should be level, a plain ascent gets nowhere")
	useLoads       = steer.NewPolicy("shop-loads", "the worst delay is often that of the last order through the busiest machine")
	useTolls       = steer.NewPolicy("shop-tolls", "changeovers take time that prices alone do not see")
	useLearning    = steer.NewPolicy("shop-learn", "a small shop, or one with few late orders, can be proved")
	learnChoices   = steer.NewPolicy("shop-learn-choices", "bounds change so often that clauses about them are woken all the time")
	learnTwice     = steer.NewPolicy("shop-learn-twice", "once plans no longer improve, a second thread can only help with the proof")
	useBeams       = steer.NewPolicy("shop-beam", "on like machines, prices tell a good beginning from a poor one")
	usePartition   = steer.NewPolicy("shop-partition", "learning is slow to prove that orders of one step fit no better on like machines")
	annealPeak     = steer.NewPolicy("shop-peak", "where few orders count, fees on the many others drown theirs")
	annealBatches  = steer.NewPolicy("shop-batches", "a changeover delays a whole queue, so batches change only when hot")
	annealSingles  = steer.NewPolicy("shop-singles", "where orders have one step, neighbours differ by far less than a typical cost")
	annealWindows  = steer.NewPolicy("shop-windows", "in a long list, timing all that follows a move is most of the work")
	useBreeding    = steer.NewPolicy("shop-breed", "where routes are long, annealing hardly changes which orders come first")
	useTabu        = steer.NewPolicy("shop-tabu", "for k = 1, each move can be judged from the ends of one path")
	dispatchPriced = steer.NewPolicy("shop-dispatch", "annealing takes long to get a large schedule right in the large")
)

// Rounds. Work is in units of about a nanosecond.
const (
	tasksPerRound = 2 // fixed, so that threads do not change the result
	firstSlice    = 100_000
	longestSlice  = 30_000_000
	spareRoom     = 8 // how many times its own size must be free, for a spare improver

	// A slice has at least so much for each step, since one pass over a large shop takes longer.
	firstSlicePerStep, slicePerStep = 400, 1500

	smallShop         = 128         // the most steps at which learning leads
	tinyShop          = 12          // and at which it always does
	mostPairs         = 40_000      // of steps on one machine, for learning at all
	learningGap       = 0.5         // above which a larger shop gives learning a turn
	learningTurn      = 3           // of so many rounds, it then has one
	improvingTurn     = 4           // and of so many, a stalled improver has one beside two learners
	earlyWork         = 300_000_000 // it has stalled once this and twice the work of its last gain are done
	partitionPatience = 2           // the search over partitions begins once this part of its own work is done
	dispatchWork      = 300         // for each step
	patienceLevels    = 7           // halvings of the horizon, that dispatching tries as its patience
)

// Dispatching
var (
	lookAheads     = [...]float64{0.5, 2, 8, 32, 128} // as in improve.ATC
	batchPatiences = [...]float64{0.3, 1, 3}          // in look-aheads
)

const (
	mostDispatchTurns = 3
	dispatchThreshold = 0.8 // the share of the best schedule's that a rule aims for
)

// Bottlenecks, and choosing the late orders
const (
	mostGroups = 8          // of like machines, that are relaxed to one
	loadWork   = 50         // for each step
	groupWork  = 50_000_000 // for the bound of each
)

var (
	usableShares  = [...]float64{0.9, 1, 0.8, 0.97, 0.94, 0.85, 0.7, 0.6, 0.45} // of a group's time, that dispatching counts on
	latePatiences = [...]float64{1, 8, 64, 512}                                 // in mean steps
)

// Annealing
const (
	firstRunWork   = 3000 // for each step
	runGrowth      = 1.6
	longestRun     = 1e11
	mostFailures   = 8      // runs in a row, after which annealing has stalled
	trustedRunWork = 10_000 // if the last was this long, for each pair of steps
)

// Beams
const firstBeam, widestBeam = 100, 20_000

var strays = [...]float64{1e-4, 1e-3, 1e-5} // as in beam.Question

// Breeding
const (
	longRoute     = 4   // steps for each order, at least
	mostBredSteps = 400 // without tabu search
	// It has stalled after so many eras, if the last few have failed.
	leastEras, mostFailedEras = 3, 2
)

// The styles of annealing, and where each applies
var (
	usualStyle  = style{heats: []float64{0.1, 0.3, 1, 2.5}}
	peakStyle   = style{improve.Run{Nudges: 0.6, Narrow: true}, []float64{0.3, 0.1, 0.5}}
	batchStyle  = style{improve.Run{Cooling: 0.05}, []float64{0.3, 1.5, 4}}
	singleStyle = style{improve.Run{Cooling: 0.3}, []float64{0.06, 0.12}}
)

const (
	mostPeakOrders = 5    // as k
	mostHotSteps   = 1000 // above which a hot run has no time to mend what it breaks

	windowPerMachine = 12  // steps
	leastWindows     = 2   // that the list must hold
	mostWindows      = 100 // past which all runs have them
	mostWindowHeat   = 0.3
)

// Conflicts
const (
	trialWork   = 30_000_000 // for each question about a set of deadlines
	trialSteps  = 1_000_000  // over all those questions
	mostTrials  = 200
	overrunWork = 10 * trialWork // to bound how late a conflict is
)

// Polishing
const (
	redispatchedFrom  = 16   // steps
	polishWorkPerPair = 1000 // of steps
	leastPolishWork   = 1_000_000
	mostPolishWork    = 300_000_000

	// If it is thorough
	thoroughWork       = 40 // how many times the usual it may well take
	mostPolishRounds   = 200
	mostPolishFailures = 4
	leastPolishGain    = 0.0005 // the share of the total that a round must save, not to have failed
)

var (
	polishHeats = [...]float64{0.2, 0.05, 0.5}
	slackShares = [...]float64{0.9, 0.75, 0.6, 0.45, 0.3} // of an order's room to end later, that redispatching uses
)

// Staying close to a previous plan
const (
	resumingShare  = 0.2 // of a time limit
	earlyPart      = 4   // new steps that come in early do so by this part of the time that they have
	stayHeat       = 0.3 // as a share of the price of a move
	strictPrice    = 0.1 // of a move, in the objective's units
	mostStayRounds = 4
)

// stayPrices are those of a move, in typical costs, as annealing loosens.
var stayPrices = [...]float64{2, 0.6, 0.2, 0.06, 0.02}
