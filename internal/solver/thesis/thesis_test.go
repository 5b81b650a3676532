package thesis

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func jobsOf(durationsAndDues ...int64) (jobs []sequence.Job) {
	for pair := range slices.Chunk(durationsAndDues, 2) {
		jobs = append(jobs, sequence.Job{Duration: pair[0], Due: pair[1]})
	}
	return jobs
}

// eachOrder visits all orders of an instance with nothing pinned.
func eachOrder(n int, visit func(order []int)) {
	putBack(nil, sequence.Identity(n), func(order []int) bool { visit(order); return true })
}

func TestAlgorithmsAgreeWithEnumeration(t *testing.T) {
	for name, algorithm := range map[string]Algorithm{"fixed-k": FixedK, "fixed-due": FixedDue, "fixed-duration": FixedDuration} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(1, 1))
			for range oracle.Rounds(1500) {
				in := oracle.Random(random, 1+random.IntN(6))
				order, err := algorithm.Solve(t.Context(), in, limit.NewAccount(1<<30))
				if err != nil {
					t.Fatalf("%+v: %v", in, err)
				}
				if got, want := oracle.Values(in, order)[in.K-1], oracle.Enumerate(in)[in.K-1]; got != want {
					t.Fatalf("%+v: got %d, want %d", in, got, want)
				}
			}
		})
	}
}

func TestEachAdjacentVisitsExactlyTheAdjacentOrders(t *testing.T) {
	base := []int{3, 0, 4, 1, 2}
	for m := range len(base) {
		visited := map[string]bool{}
		eachAdjacent(base, m, func(order []int) bool { visited[fmt.Sprint(order)] = true; return true })
		eachOrder(len(base), func(order []int) {
			if visited[fmt.Sprint(order)] != IsAdjacent(base, order, m) {
				t.Fatalf("m = %d, %v: visited is %v", m, order, visited[fmt.Sprint(order)])
			}
		})
		if want := 1 + 4*4; m == 1 && len(visited) != want {
			t.Errorf("%d orders are 1-adjacent, want (n−1)² + 1 = %d", len(visited), want)
		}
	}
}

func TestPaddingTurnsTardinessIntoLateness(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range oracle.Rounds(200) {
		in := oracle.RandomUpTo(random, 1+random.IntN(4), 9)
		in.Tardiness, in.K = true, min(in.K, 3)
		padded := pad(in)
		padded.First = nil // the pads need no pinning to run first
		if got, want := oracle.Enumerate(padded)[in.K-1], oracle.Enumerate(in)[in.K-1]; got != want {
			t.Fatalf("%+v: padded %d, original %d", in, got, want)
		}
	}
}

// Theorems 3.5, 3.12, 3.17 and 2.3, from every optimal order of each instance.
func TestEveryOptimalOrderHasANormalForm(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range oracle.Rounds(1200) {
		in := oracle.Random(random, 1+random.IntN(6))
		optimum, free := oracle.Enumerate(in)[in.K-1], in.Free()
		eachOrder(len(free), func(places []int) {
			order := slices.Clone(in.First)
			for _, place := range places {
				order = append(order, free[place])
			}
			if in.Value(order) != optimum {
				return
			}
			s := Normalize(t.Context(), in, order)
			moved := len(slices.DeleteFunc(slices.Clone(s.Moved), func(m bool) bool { return !m }))
			if oracle.Values(in, s.Order)[in.K-1] != optimum || !s.Increasing || !s.ConsecutiveLagoons || !s.SPTByPivots || moved >= in.K {
				t.Fatalf("%+v from %v: %+v", in, order, s)
			}
		})
	}
}

func TestPredicatesFollowTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range oracle.Rounds(3000) {
		jobs, tail := make([]sequence.Job, random.IntN(6)), make([]bool, 6)
		for i := range jobs {
			jobs[i], tail[i] = sequence.Job{Duration: random.Int64N(4), Due: random.Int64N(3)}, random.IntN(4) > 0
		}
		increasing, spt := true, true
		for j, later := range jobs {
			afterPivot := false
			for i, earlier := range jobs[:j] {
				afterPivot = afterPivot || tail[i] && earlier.Due == later.Due
				increasing = increasing && !(later.Duration < earlier.Duration && later.Due <= earlier.Due)
				spt = spt && !(afterPivot && tail[i] && tail[j] && later.Duration < earlier.Duration)
			}
		}
		if IsIncreasing(jobs) != increasing || IsSPTByPivots(jobs, tail) != spt {
			t.Fatalf("%v with the tail %v: want %v and %v", jobs, tail, increasing, spt)
		}
	}
}

func TestNormalizeStopsWithAnOrderThatIsNoWorse(t *testing.T) {
	for n, stops := range map[int]bool{100: false, 10_000: true} {
		in := sequence.Instance{K: n / 2}
		for j := range n {
			in.Jobs = append(in.Jobs, sequence.Job{Duration: int64(n - j), Due: int64(n - j)})
		}
		order := sequence.Identity(n)
		s := Normalize(oracle.StopAfter(0), in, order)
		if (s.Stopped != nil) != stops || s.Increasing == stops || in.Value(s.Order) > in.Value(order) || !slices.Equal(slices.Sorted(slices.Values(s.Order)), order) {
			t.Errorf("%d jobs: stopped by %v, increasing %v, value %d from %d", n, s.Stopped, s.Increasing, in.Value(s.Order), in.Value(order))
		}
	}
}

func TestPredicatesRejectWhatTheyShould(t *testing.T) {
	const o, x = false, true
	for name, holds := range map[string]bool{
		"a longer job first, due together": IsIncreasing(jobsOf(3, 5, 2, 5)),
		"lagoons out of order":             HasConsecutiveLagoons(jobsOf(1, 6, 2, 5), []bool{o, o}),
		"a lagoon split by an island":      HasConsecutiveLagoons(jobsOf(1, 6, 5, 0, 2, 6), []bool{o, x, o}),
		"a longer job after a pivot":       IsSPTByPivots(jobsOf(1, 2, 9, 0, 2, 2), []bool{x, x, x}),
		"two jobs moved":                   IsAdjacent([]int{0, 1, 2, 3}, []int{1, 0, 3, 2}, 1),
	} {
		if holds {
			t.Errorf("%s: accepted", name)
		}
	}
}

// Erratum to the proof of theorem 4.4.
func TestPhiIsNotConvex(t *testing.T) {
	phi := func(r int64) int64 { return 2*r + oracle.TotalTardiness(jobsOf(7, 1, 2, 9, 2, 12), -r) }
	if phi(-1) != 6 || phi(-2) <= 6 || phi(1) <= 6 || phi(0) < 6 || phi(-8) != 3 {
		t.Errorf("φ(−8, −2, −1, 0, 1) = %d, %d, %d, %d, %d: want a local minimum of 6 at −1, and 3 at −8", phi(-8), phi(-2), phi(-1), phi(0), phi(1))
	}
}

// Erratum to lemma 3.11.
func TestMovingAJobAfterOneOfTheSameDueDateBreaksIncreasing(t *testing.T) {
	i, tail, j := jobsOf(1, 9), jobsOf(5, 0), jobsOf(2, 9)
	if !IsIncreasing(slices.Concat(i, tail, j)) || IsIncreasing(slices.Concat(tail, j, i)) || !IsIncreasing(slices.Concat(tail, i, j)) {
		t.Error("want i after j not to be increasing, and i just before j to be")
	}
}
