package late

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const (
	// mostFree is the most jobs, apart from the pinned ones, whose subsets are searched.
	mostFree     = 15
	partialBytes = 96
	setsPerPoll  = 256
)

// IsSmall reports whether BreakTies takes the instance.
func IsSmall(in sequence.Instance) bool { return len(in.Jobs)-len(in.First) <= mostFree }

// BreakTies replaces a valid order, in place, by the one with the best score.
func BreakTies(ctx context.Context, in sequence.Instance, order []int, memory *limit.Account) error {
	found, err := subsets(ctx, in, in.Score(order), memory)
	for _, better := range found.Plans {
		copy(order, better)
	}
	return err
}

// A partial is an order of some set of the jobs.
type partial struct {
	score       sequence.Score
	end         int64
	family, job int
	previous    *partial
}

// beats holds if whatever follows the other can follow p, and score no worse.
func (p *partial) beats(other *partial) bool {
	return p.family == other.family && p.end <= other.end && p.score.Compare(other.score) <= 0
}

// A program is Held and Karp's, over the sets of the jobs that are not pinned.
type program struct {
	sequence.Instance
	free   []int
	needs  []int // by free job: the set of its predecessors
	toBeat sequence.Score
}

// subsets finds the order with the best score, if that beats the given one, and bounds the value.
func subsets(ctx context.Context, in sequence.Instance, toBeat sequence.Score, memory *limit.Account) (found anytime.Finding[[]int], err error) {
	p := program{Instance: in.WithRules(), free: in.Free(), toBeat: toBeat}
	p.findNeeds()
	root := partial{family: p.Rules.Current}
	for _, j := range in.First {
		root = p.then(&root, j)
	}
	root.previous = nil
	bySet := make([][]*partial, 1<<len(p.free))
	bySet[0] = []*partial{&root}
	var held, made int64
	defer func() { memory.Release(held) }()
	for set := range bySet {
		if set%setsPerPoll == 0 {
			if err := memory.Reserve(made*partialBytes - held); err != nil {
				return found, err
			}
			held = made * partialBytes
			if err := ctx.Err(); err != nil {
				return found, err
			}
		}
		bySet[set] = slices.DeleteFunc(bySet[set], func(from *partial) bool { return !p.promises(from, set) })
		made += p.extend(bySet, set)
	}
	found.Bound = anytime.AtLeast(toBeat.Value)
	if whole := bySet[len(bySet)-1]; len(whole) > 0 {
		best := slices.MinFunc(whole, func(a, b *partial) int { return a.score.Compare(b.score) })
		found.Plans, found.Bound = [][]int{slices.Concat(in.First, best.order())}, anytime.AtLeast(best.score.Value)
	}
	return found, nil
}

func (p *program) findNeeds() {
	p.needs = make([]int, len(p.free))
	for i, j := range p.free {
		for bit, other := range p.free {
			if slices.Contains(p.Rules.Jobs[j].After, other) {
				p.needs[i] |= 1 << bit
			}
		}
	}
}

// extend adds each job that may come next to the partial orders of a set. It returns how many it kept.
func (p *program) extend(bySet [][]*partial, set int) (kept int64) {
	for _, from := range bySet[set] {
		for i, j := range p.free {
			if set>>i&1 == 1 || p.needs[i]&^set != 0 {
				continue
			}
			next, rivals := p.then(from, j), &bySet[set|1<<i]
			if next.end > p.Rules.Jobs[j].Deadline || slices.ContainsFunc(*rivals, func(rival *partial) bool { return rival.beats(&next) }) {
				continue
			}
			next.previous = from
			*rivals = append(slices.DeleteFunc(*rivals, next.beats), new(next))
			kept++
		}
	}
	return kept
}

func (p *program) then(from *partial, j int) partial {
	rule := &p.Rules.Jobs[j]
	end := max(from.end+p.Rules.Changeover(from.family, j), rule.Release) + p.Jobs[j].Duration
	next := partial{score: from.score, end: end, family: rule.Family, job: j}
	p.charge(&next.score, j, end)
	return next
}

func (p *program) charge(score *sequence.Score, j int, end int64) {
	if rule := &p.Rules.Jobs[j]; !rule.Undated && end > p.Jobs[j].Due {
		score.Value += rule.Weight
		score.Add(rule.Weight, end-p.Jobs[j].Due)
	}
}

// promises reports whether a partial order could win, if each of the other jobs ran next.
func (p *program) promises(from *partial, set int) bool {
	least := from.score
	for i, j := range p.free {
		if set>>i&1 == 0 {
			p.charge(&least, j, max(from.end, p.Rules.Jobs[j].Release)+p.Jobs[j].Duration)
		}
	}
	return least.Compare(p.toBeat) < 0
}

func (p *partial) order() (order []int) {
	for ; p.previous != nil; p = p.previous {
		order = append(order, p.job)
	}
	slices.Reverse(order)
	return order
}
