package oracle

import (
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// Ends is when each job of an order ends, straight from the definition of the
// rules, and whether the order obeys them all.
func Ends(in sequence.Instance, order []int) (ends []int64, valid bool) {
	var end int64
	valid, family := true, in.Rules.Current
	for place, j := range order {
		rule := in.Rules.Jobs[j]
		end, family = endOf(in, j, end, family), rule.Family
		ends, valid = append(ends, end), valid && end <= rule.Deadline
		for _, i := range rule.After {
			valid = valid && slices.Contains(order[:place], i)
		}
	}
	return ends, valid
}

func endOf(in sequence.Instance, j int, previousEnd int64, family int) int64 {
	rule := &in.Rules.Jobs[j]
	if family != sequence.NoFamily && family != rule.Family {
		if previousEnd += rule.Changeover; in.Rules.Between != nil {
			previousEnd += in.Rules.Between[family][rule.Family]
		}
	}
	return max(previousEnd, rule.Release) + in.Jobs[j].Duration
}

// delays lists the weighted delays of the jobs that count, or nil if the order
// breaks a rule.
func delays(in sequence.Instance, order []int) (delays []int64) {
	if in.Rules == nil {
		var end int64
		for _, j := range order {
			end += in.Jobs[j].Duration
			delays = append(delays, end-in.Jobs[j].Due)
		}
		return delays
	}
	ends, valid := Ends(in, order)
	for place, j := range order {
		if rule := &in.Rules.Jobs[j]; valid && !rule.Undated {
			delays = append(delays, rule.Weight*(ends[place]-in.Jobs[j].Due))
		}
	}
	return delays
}

// EachOrder visits every order that begins with the pinned jobs. It reuses the slice.
func EachOrder(in sequence.Instance, visit func(order []int)) {
	order := in.Given()
	var permute func(from int)
	permute = func(from int) {
		if from == len(order) {
			visit(order)
		}
		for i := from; i < len(order); i++ {
			order[from], order[i] = order[i], order[from]
			permute(from + 1)
			order[from], order[i] = order[i], order[from]
		}
	}
	permute(len(in.First))
}

// SubsetsWithRules is the optimum for the instance's k, and whether any order is
// valid. For each set of jobs and last family it keeps every partial order that no
// other beats in both its end and all the sums of its largest delays.
func SubsetsWithRules(in sequence.Instance) (optimum int64, feasible bool) {
	type partial struct {
		end     int64
		family  int
		largest []int64 // at most k, falling
	}
	beats := func(a, b partial) bool {
		var excess int64
		for i := range a.largest {
			if excess += a.largest[i] - b.largest[i]; excess > 0 {
				return false
			}
		}
		return a.family == b.family && a.end <= b.end
	}
	bySet := make([][]partial, 1<<len(in.Jobs))
	bySet[0] = []partial{{family: in.Rules.Current}}
	for set := range len(bySet) - 1 {
		for j, rule := range in.Rules.Jobs {
			place := bits.OnesCount(uint(set))
			if set>>j&1 == 1 || place < len(in.First) && in.First[place] != j || slices.ContainsFunc(rule.After, func(i int) bool { return set>>i&1 == 0 }) {
				continue
			}
			for _, from := range bySet[set] {
				to := partial{endOf(in, j, from.end, from.family), rule.Family, from.largest}
				if delay := rule.Weight * (to.end - in.Jobs[j].Due); !rule.Undated {
					if in.Tardiness {
						delay = max(0, delay)
					}
					to.largest = append(slices.Clone(to.largest), delay)
					slices.Sort(to.largest)
					slices.Reverse(to.largest)
					to.largest = to.largest[:min(in.K, len(to.largest))]
				}
				if rivals := &bySet[set|1<<j]; to.end <= rule.Deadline && !slices.ContainsFunc(*rivals, func(p partial) bool { return beats(p, to) }) {
					*rivals = append(slices.DeleteFunc(*rivals, func(p partial) bool { return beats(to, p) }), to)
				}
			}
		}
		bySet[set] = nil
	}
	optimum = math.MaxInt64
	for _, whole := range bySet[len(bySet)-1] {
		var value int64
		for _, delay := range whole.largest {
			value += delay
		}
		optimum, feasible = min(optimum, value), true
	}
	return optimum, feasible
}

// RandomWithRules draws n jobs with any mix of the rules. Besides what Random
// favours, it has zero weights, jobs a thousand times shorter than others,
// changeovers that break the triangle inequality, and deadlines that conflict.
func RandomWithRules(random *rand.Rand, n int) sequence.Instance {
	sometimes := func(outOf int) bool { return random.IntN(outOf) == 0 }
	heaviest := []int64{1, 1, 3, 10, 1000}[random.IntN(5)]
	largest := sequence.MaxMagnitude / heaviest / int64(n) / int64(6*n+1)
	longest := []int64{2, 5, 12, 100, 1e7, largest}[random.IntN(6)]
	in := RandomUpTo(random, n, longest)
	in.Rules = &sequence.Rules{Jobs: make([]sequence.Rule, n), Current: sequence.NoFamily}
	uneven, releases, deadlines, predecessors, undated, ownChangeovers := sometimes(5), sometimes(2), sometimes(3), sometimes(3), sometimes(5), random.IntN(4)
	families, work, rank := []int{1, 1, 2, 3, n}[random.IntN(5)], sequence.Work(in.Jobs), random.Perm(n)
	for j := range in.Jobs {
		rule := sequence.Rule{Weight: 1, Deadline: sequence.NoDeadline, Family: random.IntN(families), Undated: undated && j > 0 && sometimes(3)}
		if heaviest > 1 {
			rule.Weight = random.Int64N(heaviest + 1)
		}
		if uneven && sometimes(2) {
			in.Jobs[j].Duration /= 1000
		}
		if releases && sometimes(2) {
			rule.Release = random.Int64N(work + 1)
		}
		if deadlines && sometimes(3) {
			rule.Deadline = rule.Release + in.Jobs[j].Duration + random.Int64N(work+2) - 1
		}
		for i := range n {
			if predecessors && rank[i] < rank[j] && sometimes(n) {
				rule.After = append(rule.After, i)
			}
		}
		rule.Changeover = []int64{0, 0, longest / 2, random.Int64N(longest + 1)}[ownChangeovers]
		in.Rules.Jobs[j] = rule
	}
	for from, least := 0, longest/2*random.Int64N(2); from < families && ownChangeovers != 2; from++ {
		row := make([]int64, families)
		for to := range row {
			row[to] = least + random.Int64N(longest/2+1)
		}
		in.Rules.Between = append(in.Rules.Between, row)
	}
	if sometimes(2) {
		in.Rules.Current = random.IntN(families)
	}
	if sometimes(5) {
		order, _ := in.Rules.PredecessorsFirst(random.Perm(n))
		in.First = order[:random.IntN(min(n, 3)+1)]
	}
	if in.K = min(in.K, in.Counted()); sometimes(5) {
		in.K = in.Counted()
	}
	return in
}

// RandomShop draws n jobs as an order book has them, with any mix of the rules. Its
// numbers seldom tie, and half the time every job can be early, so that lateness is negative.
func RandomShop(random *rand.Rand, n int) sequence.Instance {
	const longest = 1000
	sometimes := func(outOf int) bool { return random.IntN(outOf) == 0 }
	in := sequence.Instance{K: 1 + random.IntN(n), Tardiness: sometimes(4), Rules: &sequence.Rules{Current: sequence.NoFamily}}
	if sometimes(3) {
		in.K = []int{1, 2, n, n}[random.IntN(4)]
	}
	work := int64(n) * longest / 2
	earliestDue := work * random.Int64N(2)
	weights, releases, deadlines, predecessors, families := sometimes(2), sometimes(2), sometimes(3), sometimes(3), sometimes(3)
	for j := range n {
		job := sequence.Job{Duration: 1 + random.Int64N(longest), Due: earliestDue + random.Int64N(work*3/4)}
		rule := sequence.Rule{Weight: 1, Deadline: sequence.NoDeadline}
		if weights {
			rule.Weight += random.Int64N(9)
		}
		if releases && sometimes(2) {
			rule.Release = random.Int64N(work / 2)
		}
		if deadlines && sometimes(2) {
			rule.Deadline = rule.Release + job.Duration + random.Int64N(work*3/4)
		}
		if predecessors && j > 0 && sometimes(2) {
			rule.After = []int{random.IntN(j)}
		}
		if families {
			rule.Family, rule.Changeover = random.IntN(3), longest/4
		}
		in.Jobs, in.Rules.Jobs = append(in.Jobs, job), append(in.Rules.Jobs, rule)
	}
	return in
}

// Solved yields small instances with rules that can be kept, each with its optimum.
func Solved(seed uint64, rounds int) iter.Seq2[sequence.Instance, int64] {
	return func(yield func(sequence.Instance, int64) bool) {
		random := rand.New(rand.NewPCG(seed, seed))
		for range Rounds(rounds) {
			in := RandomWithRules(random, 3+random.IntN(4))
			if optima := Enumerate(in); optima != nil && !yield(in, optima[in.K-1]) {
				return
			}
		}
	}
}
