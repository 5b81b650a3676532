package shop

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
)

func TestLateCountAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(11, 11))
	for range oracle.Rounds(800) {
		p := randomShop(random, 1+random.IntN(6))
		p.Objective = ksum.LateCount
		want := int64(math.MaxInt64)
		eachPlan(p, func(plan Plan) {
			if r, err := p.run(plan); err == nil && len(r.Broken) == 0 {
				want = min(want, r.Value)
			}
		})
		for _, off := range [][]string{nil, append(learningAlone, "shop-rules")} {
			s, err := Solve(without(t.Context(), plenty, off...), p, ksum.Options{})
			if (err != nil) != (want == math.MaxInt64) || err == nil && (s.Value != want || s.Status != ksum.Optimal) {
				t.Fatalf("%s\nwithout %v: got %+v (%v), want %d", describe(p), off, s, err, want)
			}
		}
		if _, err := Frontier(t.Context(), p, ksum.Options{}); err == nil {
			t.Fatal("there is a frontier for late-count")
		}
	}
}
