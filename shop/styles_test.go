package shop

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/steer"
)

// randomJobShop has four orders, each of which visits five machines in its own turn.
func randomJobShop(random *rand.Rand, longestChangeover int64) Problem {
	p := Problem{Machines: make([]Machine, 5), Orders: make([]Order, 4), Objective: ksum.Tardiness}
	for j := range p.Orders {
		o := &p.Orders[j]
		o.Due = random.Int64N(60)
		for _, machine := range random.Perm(len(p.Machines)) {
			modes := []Mode{{Machine: machine, Duration: random.Int64N(20)}}
			o.Steps = append(o.Steps, Step{Modes: modes, Family: j % 2, Changeover: random.Int64N(longestChangeover + 1)})
		}
	}
	return p
}

func TestEachStyleOfImprovingReachesWhatLearningProves(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(11, 11))
	for _, style := range []struct {
		policy     string
		k          int
		changeover int64
	}{{"shop-peak", 1, 0}, {"shop-peak", 2, 9}, {"shop-batches", 4, 9}, {"shop-breed", 1, 9}, {"shop-breed", 4, 0}, {"shop-singles", 8, 0}} {
		var applied, reached int
		for range oracle.Rounds(20) {
			p := randomJobShop(random, style.changeover)
			if style.policy == "shop-singles" {
				p = randomPresses(random, style.k)
			}
			p.K = style.k
			exact, _ := Solve(without(t.Context(), plenty, learningAlone...), p, ksum.Options{})
			off := []string{"shop-learn", "shop-prices", "shop-rules", "shop-loads", "shop-partition", "shop-breed"}
			ctx := without(t.Context(), quickWork, slices.DeleteFunc(off, func(name string) bool { return name == style.policy })...)
			rough, err := Solve(ctx, p, ksum.Options{Threads: 1})
			if err != nil || exact.Status != ksum.Optimal || rough.Value < exact.Value {
				t.Fatalf("%s\nlearning gives %+v, and annealing %+v (%v)", describe(p), exact, rough, err)
			}
			if steer.From(ctx).Used(steer.Named(style.policy)) == 0 {
				continue
			}
			applied++
			if rough.Value == exact.Value {
				reached++
			}
		}
		if applied == 0 || reached < applied*9/10 {
			t.Errorf("%+v reached %d optima of %d", style, reached, applied)
		}
	}
}
