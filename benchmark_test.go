package ksum_test

import (
	"fmt"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// These are for profiling. internal/dev/bench times whole processes.

func benchmarkProof(b *testing.B, in sequence.Instance, algorithm ksum.Algorithm) {
	for p := problemOf(in); b.Loop(); {
		if s := solve(b, b.Context(), p, ksum.Options{Algorithm: algorithm}); s.Status != ksum.Optimal {
			b.Fatalf("no proof: %v", s.Stopped)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{200, 2000, 10_000} {
		jobs := generate.Hard(n, 1).Make()
		b.Run(fmt.Sprintf("tardiness/n=%d", n), func(b *testing.B) { benchmarkProof(b, sequence.Instance{Jobs: jobs, Tardiness: true}, ksum.Auto) })
		b.Run(fmt.Sprintf("quarter/n=%d", n), func(b *testing.B) { benchmarkProof(b, sequence.Instance{Jobs: jobs, K: n / 4}, ksum.Auto) })
	}
}

func BenchmarkFrontier(b *testing.B) {
	for p := problemOf(sequence.Instance{Jobs: generate.Hard(1000, 1).Make()}); b.Loop(); {
		if curve, err := ksum.Frontier(b.Context(), p, ksum.Options{}); err != nil || curve.Stopped != nil {
			b.Fatal("no proof", err)
		}
	}
}

// fixed is the constant of each of the thesis's algorithms: k, D or P.
func BenchmarkThesis(b *testing.B) {
	for _, c := range []struct {
		algorithm   ksum.Algorithm
		fixed, n, k int
	}{
		{ksum.FixedK, 2, 500, 2}, {ksum.FixedK, 2, 1000, 2}, {ksum.FixedK, 3, 30, 3}, {ksum.FixedK, 3, 60, 3},
		{ksum.FixedDue, 2, 100, 50}, {ksum.FixedDue, 2, 200, 100}, {ksum.FixedDue, 3, 30, 10}, {ksum.FixedDue, 3, 60, 20},
		{ksum.FixedDuration, 3, 50, 15}, {ksum.FixedDuration, 3, 100, 30},
	} {
		spec := generate.Hard(c.n, 1)
		in := sequence.Instance{Jobs: spec.Make(), K: c.k}
		if c.algorithm == ksum.FixedDuration {
			for j := range in.Jobs {
				in.Jobs[j].Duration = []int64{17, 53, 82}[j%c.fixed]
			}
		}
		for j := range in.Jobs {
			if c.algorithm == ksum.FixedDue {
				in.Jobs[j].Due = in.Jobs[j%c.fixed].Due
			}
		}
		b.Run(fmt.Sprintf("%s=%d/n=%d/k=%d", c.algorithm, c.fixed, c.n, c.k), func(b *testing.B) { benchmarkProof(b, in, c.algorithm) })
	}
}
