package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Rule is a kind of rule that a shop may have.
type Rule string

// The kinds of rule.
const (
	Weights      Rule = "weights"
	Releases     Rule = "releases"
	Deadlines    Rule = "deadlines"
	Predecessors Rule = "predecessors"
	Changeovers  Rule = "changeovers"
)

// Rules lists them all.
var Rules = []Rule{Weights, Releases, Deadlines, Predecessors, Changeovers}

// shopFamilies is how many families a shop with changeovers has.
const shopFamilies = 5

// A Shop is a spec's jobs with some rules. Each rule is drawn by itself, so adding
// one leaves the jobs and the other rules as they were, apart from the deadlines.
type Shop struct {
	Spec
	Rules []Rule
	// Matrix makes the changeover depend on both families, and not on the later job alone.
	Matrix bool
}

// Has reports whether the shop has a rule.
func (s Shop) Has(rule Rule) bool { return slices.Contains(s.Rules, rule) }

// Make draws the instance, in which all jobs count. The rules are drawn around a
// hidden order, which it also returns: that keeps them all, so they can be met.
func (s Shop) Make() (in sequence.Instance, valid []int) {
	in = sequence.Instance{Jobs: s.Spec.Make(), K: s.Jobs, Rules: &sequence.Rules{Jobs: make([]sequence.Rule, s.Jobs), Current: sequence.NoFamily}}
	for j := range in.Rules.Jobs {
		in.Rules.Jobs[j] = sequence.Rule{Weight: 1, Deadline: sequence.NoDeadline}
	}
	work := sequence.Work(in.Jobs)
	d := drawing{Shop: s, Instance: in, work: work, mean: max(1, work/int64(s.Jobs))}
	// The hidden order roughly follows the due dates, as a planner's would.
	blurred, random := make([]int64, s.Jobs), rand.New(rand.NewPCG(s.Seed, 1))
	for j, job := range in.Jobs {
		blurred[j] = job.Due + random.Int64N(work/4+1)
	}
	d.hidden = sequence.Identity(s.Jobs)
	sequence.SortBy(d.hidden, func(j int) int64 { return blurred[j] })
	// Deadlines come last, since they depend on the times that the others give.
	for stream, step := range []struct {
		rule Rule
		draw func(*rand.Rand)
	}{{Weights, d.weights}, {Releases, d.releases}, {Predecessors, d.predecessors}, {Changeovers, d.changeovers}, {Deadlines, d.deadlines}} {
		if s.Has(step.rule) {
			step.draw(rand.New(rand.NewPCG(s.Seed, uint64(2+stream))))
		}
	}
	return in, d.hidden
}

// A drawing is an instance that is getting its rules.
type drawing struct {
	Shop Shop
	sequence.Instance
	hidden     []int
	work, mean int64 // of the durations
}

// weights makes half of the jobs ordinary, and each further step of urgency rarer.
func (d drawing) weights(random *rand.Rand) {
	for j := range d.Jobs {
		for rule := &d.Rules.Jobs[j]; rule.Weight < 8 && random.IntN(2) == 0; {
			rule.Weight *= 2
		}
	}
}

// releases has the material of half the jobs in stock. The rest arrives at some
// time before the hidden order needs it.
func (d drawing) releases(random *rand.Rand) {
	var start int64
	for _, j := range d.hidden {
		if random.IntN(2) == 0 {
			d.Rules.Jobs[j].Release = random.Int64N(start + d.mean)
		}
		start += d.Jobs[j].Duration
	}
}

// predecessors makes a job in four wait for one shortly before it, and some of those for two.
func (d drawing) predecessors(random *rand.Rand) {
	const reach = 12
	for place, j := range d.hidden {
		rule := &d.Rules.Jobs[j]
		for place > 0 && len(rule.After) < 2 && random.IntN(4) == 0 {
			rule.After = append(rule.After, d.hidden[place-1-random.IntN(min(place, reach))])
		}
		slices.Sort(rule.After)
		rule.After = slices.Compact(rule.After)
	}
}

// changeovers take up to half of a job of the mean length.
func (d drawing) changeovers(random *rand.Rand) {
	time := func() int64 { return 1 + random.Int64N(d.mean/2+1) }
	for j := range d.Jobs {
		rule := &d.Rules.Jobs[j]
		if rule.Family, rule.Changeover = random.IntN(shopFamilies), time(); d.Shop.Matrix {
			rule.Changeover = 0
		}
	}
	for from := 0; d.Shop.Matrix && from < shopFamilies; from++ {
		row := make([]int64, shopFamilies)
		for to := range row {
			if to != from {
				row[to] = time()
			}
		}
		d.Rules.Between = append(d.Rules.Between, row)
	}
}

// deadlines gives a job in five one, a little after its due date and its end in the hidden order.
func (d drawing) deadlines(random *rand.Rand) {
	for j, end := range d.Ends(d.hidden) {
		if random.IntN(5) == 0 {
			d.Rules.Jobs[j].Deadline = max(end, d.Jobs[j].Due) + random.Int64N(d.work/10+1)
		}
	}
}
