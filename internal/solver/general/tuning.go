package general

import (
	"math"
)

// unlimited is more work than any search does.
const unlimited = math.MaxInt64 / 4

// tuning holds the sizes at which the search changes its approach. Tests force
// rare paths with it.
type tuning struct {
	annealedWhole int // the most jobs that are annealed as one, rather than by windows
	networked     int // the most jobs for which a network is built, up to network.MostJobs
	// movesPerJob is the length of the first annealing. Tests set it to 0, so that
	// the proof has to find the optimum.
	movesPerJob  int
	firstWidth   int   // of the search over subsets
	workPerPair  int64 // of jobs, that a span's first network may take
	partedBelow  int64 // the effort below which a span is parted, whether or not that pays
	carlierNodes int
	plainFirst   bool
}

var defaultTuning = tuning{annealedWhole: 400, networked: 1200, movesPerJob: 600, firstWidth: 16, workPerPair: 1500, carlierNodes: 2000, plainFirst: true}
