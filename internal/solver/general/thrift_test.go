package general

import (
	"errors"
	"math/rand/v2"
	"runtime/debug"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

// randomBatches is a RandomShop with changeovers and no deadlines, in which all jobs count.
func randomBatches(random *rand.Rand, n int) sequence.Instance {
	in := oracle.RandomShop(random, n)
	in.K = n
	for j := range in.Rules.Jobs {
		rule := &in.Rules.Jobs[j]
		rule.Family, rule.Changeover, rule.Deadline, rule.After = random.IntN(3), 250, sequence.NoDeadline, nil
	}
	return in
}

func TestThriftEndsASearchOnlyIfTheTimeLimitWasLeftOpen(t *testing.T) {
	in, hasty, heap := randomBatches(rand.New(rand.NewPCG(1, 1)), 26), *usual, debug.SetMemoryLimit(-1)
	hasty.thriftyJobs, hasty.thriftyTime = 0, 0
	given, _ := run(t, limit.WithThrift(t.Context(), limit.Thrift{Memory: true}), in, anytime.Options{}, &hasty, plenty)
	if given.Stopped != nil {
		t.Fatalf("with a time limit of the user's, it stopped: %v", given.Stopped)
	}
	open, _ := run(t, limit.WithThrift(t.Context(), limit.Thrift{Time: true, Memory: true}), randomBatches(rand.New(rand.NewPCG(1, 1)), 200), anytime.Options{}, &hasty, plenty)
	if !errors.Is(open.Stopped, anytime.ErrOutOfReach) || debug.SetMemoryLimit(-1) != heap {
		t.Errorf("with none, it gave %v, and left the heap's limit at %d", open.Stopped, debug.SetMemoryLimit(-1))
	}
}

func TestAFirstNetworkThatDoesNotFitIsMadeCoarser(t *testing.T) {
	in := randomBatches(rand.New(rand.NewPCG(2, 2)), 60)
	bound := func(bytes int64, networked int) int64 {
		panel, tuning := steer.NewPanel(breedBatches), defaultTuning
		tuning.networked, tuning.workPerPair = networked, 100*tuning.workPerPair
		options := anytime.Options{Threads: 1, Memory: limit.NewAccount(bytes)}
		result, _ := solve(panel.StopAt(steer.With(t.Context(), panel), 2e8), in, options, &tuning)
		return result.Bounds[0]
	}
	if tight, floor := bound(12<<20, 1200), bound(plenty, 0); tight <= floor {
		t.Errorf("the bound is %d, and with no network at all %d", tight, floor)
	}
}
