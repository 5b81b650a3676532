package general

import "github.com/ksum/ksum/internal/solver/steer"

// Each policy is a choice of how to search, with its reason. tuning.go has their numbers, and
// BenchmarkPolicies shows what each is worth.
var (
	// Relaxations that settle some problems at once (plain.go, relax.go)
	usePlain    = steer.NewPolicy("plain", "the plain problem is quick to solve, and the rules often cost little")
	repairPlain = steer.NewPolicy("repair", "an order that breaks a few rules is close to one that keeps them")
	replanPlain = steer.NewPolicy("replan", "a repair delays many jobs, where another choice of late ones would not")
	useCarlier  = steer.NewPolicy("carlier", "deadlines, and so k = 1, are mostly settled in a few nodes")

	// Good orders (improve.go)
	useAnnealing   = steer.NewPolicy("anneal", "every bound prunes by the best order")
	dispatchPriced = steer.NewPolicy("dispatch", "annealing cannot move a job far, so the order must be right in the large")
	sweepFirst     = steer.NewPolicy("sweep-first", "the size of a long order's first network follows the gap")
	batchFirst     = steer.NewPolicy("batch-first", "batches of a family take long to form")
	breedBatches   = steer.NewPolicy("breed", "annealing is slow to change how many batches there are")
	restBursts     = steer.NewPolicy("rest", "a burst after failed ones is likely to fail too")
	shortBursts    = steer.NewPolicy("short-bursts", "a network must not wait for annealing that it hardly needs")

	// The spans (search.go)
	noteLevel    = steer.NewPolicy("level", "ties need only be looked for where the proof left a span level")
	useNeighbour = steer.NewPolicy("neighbours", "the bounds of other k narrow the range of thresholds")
	useThrift    = steer.NewPolicy("thrift", "with batches, a minute and gigabytes seldom give more than seconds do")
	deferHard    = steer.NewPolicy("defer", "a span far harder than the leading one would hold up the round")

	// Prices and the tail (attempt.go)
	refitPrices   = steer.NewPolicy("refit", "prices fitted for a wide span are loose on a narrow one")
	padJobs       = steer.NewPolicy("pad", "in a network, changeovers pay rent too")
	fineKnots     = steer.NewPolicy("fine-knots", "a lone span is priced only once")
	boundInParts  = steer.NewPolicy("parts", "a fit costs as much as hundreds of bounds from it")
	useTail       = steer.NewPolicy("tail", "with a small k, only the few charged jobs are choices")
	splitOnPrices = steer.NewPolicy("split-early", "prices cost far less than a first network")

	// The network (narrow.go)
	rerankJobs   = steer.NewPolicy("rerank", "ranks that disagree with the due dates let a path go both ways between two jobs")
	passCoarse   = steer.NewPolicy("pass-coarse", "where many jobs take no time, a network is weak and has most arcs")
	levelByLevel = steer.NewPolicy("level-by-level", "each width of buckets prunes the next, which saves memory")
	movePrices   = steer.NewPolicy("move-prices", "prices are fitted with no thought of changeovers or buckets")
	priceLinks   = steer.NewPolicy("links", "a path does not obey predecessors by itself")
	retryMisled  = steer.NewPolicy("retry", "the next core has the nodes that a misleading one lacked")

	// The searches over subsets (beam.go)
	skipWideSpans = steer.NewPolicy("skip-wide", "orders are better looked for in a span's halves")
	useTracking   = steer.NewPolicy("track", "a path that knows which jobs it has had bounds a partial order far better")
	widenBeam     = steer.NewPolicy("wide-beam", "a wider beam finds orders that annealing misses")
	deferProofs   = steer.NewPolicy("defer-proofs", "a proof that gets nowhere is not worth trying until the gap has shrunk")
	awaitFiner    = steer.NewPolicy("await-finer", "finer buckets will make a proof far easier")

	// What comes next for an open span (next.go)
	pressStalls = steer.NewPolicy("stalls", "width weakens the rules for neighbours, which shows only as a bound that stalls")
	branchOnEnd = steer.NewPolicy("branch", "a small gap often comes from which few jobs are charged")

	// Profiles (profile.go)
	tinyShops    = steer.NewPolicy("tiny-shop", "all subsets of a dozen jobs cost less than the halving that odd numbers can cause")
	smallShops   = steer.NewPolicy("small-shop", "for few jobs, a long search over subsets beats better bounds")
	batchedShops = steer.NewPolicy("batched-shop", "changeovers stall the bound, and a few more jobs still allow that search")
	smallK       = steer.NewPolicy("small-k", "the ascent is slow to start, and many partial orders cost nothing")
	boundsOnly   = steer.NewPolicy("bounds-only", "with no proof in sight, a climb costs less than another span's network")
	easyShops    = steer.NewPolicy("easy-shop", "one span with no idle time ends within a few networks")
	startLarger  = steer.NewPolicy("start-larger", "with changeovers, prices alone leave more cells")
)
