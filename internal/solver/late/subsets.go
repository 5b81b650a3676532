package late

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/ontime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// These count the jobs that are not pinned.
const (
	mostTied   = 15 // for which the subsets are searched to the end, ties included
	mostBounds = 40 // for which they are searched at all
)

const (
	partialBytes = 160
	setsPerPoll  = 256
	jobWork      = 100 // to extend and to bound a partial order, for each job
)

// IsSmall reports whether BreakTies takes the instance.
func IsSmall(in sequence.Instance) bool { return len(in.Jobs)-len(in.First) <= mostTied }

// BreakTies replaces a valid order, in place, by the one with the best score.
func BreakTies(ctx context.Context, in sequence.Instance, order []int, memory *limit.Account) error {
	p := newProgram(in, in.Score(order))
	p.ties = true
	found, err := p.run(ctx, anytime.Unlimited, memory)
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

// A group is the partial orders of one set that no other beats.
type group struct {
	set      uint64
	partials []*partial
}

// A program is Held and Karp's, over the sets of the jobs that are not pinned.
type program struct {
	sequence.Instance
	free   []int    // by due date
	needs  []uint64 // by free job: the set of its predecessors
	toBeat sequence.Score
	ties   bool // whether scores have more than the value

	next  []group // the sets with one more job
	index map[uint64]int
	rest  []ontime.Job
	made  int64 // partial orders
}

func newProgram(in sequence.Instance, toBeat sequence.Score) *program {
	p := &program{Instance: in.WithRules(), free: in.Free(), toBeat: toBeat, index: map[uint64]int{}}
	sequence.SortBy(p.free, func(j int) int64 { return in.Jobs[j].Due })
	p.needs = make([]uint64, len(p.free))
	for i, j := range p.free {
		for bit, other := range p.free {
			if slices.Contains(p.Rules.Jobs[j].After, other) {
				p.needs[i] |= 1 << bit
			}
		}
	}
	return p
}

// run finds the order with the best score, if that beats the given one, and bounds the value. An error
// is the context's, limit.ErrMemory, or anytime.ErrEffort once the given work is done.
func (p *program) run(ctx context.Context, work int64, memory *limit.Account) (found anytime.Finding[[]int], err error) {
	root := partial{family: p.Rules.Current}
	for _, j := range p.First {
		root = p.then(&root, j)
	}
	layer := []group{{partials: []*partial{&root}}}
	var held int64
	defer func() { memory.Release(held) }()
	for range p.free {
		p.next = nil
		clear(p.index)
		for i, g := range layer {
			if i%setsPerPoll == 0 {
				if err := memory.Reserve(p.made*partialBytes - held); err != nil {
					return found, err
				}
				held = p.made * partialBytes
				if err := ctx.Err(); err != nil {
					return found, err
				}
			}
			found.Work += jobWork * int64(len(g.partials)*len(p.free))
			if found.Work > work {
				return found, anytime.ErrEffort
			}
			p.extend(g)
		}
		layer = p.next
	}
	best := &partial{score: p.toBeat}
	for _, g := range layer {
		for _, whole := range g.partials {
			if whole.score.Compare(best.score) < 0 {
				best, found.Plans = whole, [][]int{slices.Concat(p.First, whole.order())}
			}
		}
	}
	found.Bound = anytime.AtLeast(best.score.Value)
	return found, nil
}

// extend adds each job that may come next to the partial orders of a set.
func (p *program) extend(g group) {
	for _, from := range g.partials {
		if !p.promises(from, g.set) {
			continue
		}
		for i, j := range p.free {
			if g.set>>i&1 == 0 && p.needs[i]&^g.set == 0 {
				next := p.then(from, j)
				next.previous = from
				if next.end <= p.Rules.Jobs[j].Deadline {
					p.add(next, g.set|1<<i)
				}
			}
		}
	}
}

func (p *program) add(next partial, set uint64) {
	at, known := p.index[set]
	if !known {
		at, p.index[set], p.next = len(p.next), len(p.next), append(p.next, group{set: set})
	}
	rivals := &p.next[at].partials
	if !slices.ContainsFunc(*rivals, func(rival *partial) bool { return rival.beats(&next) }) {
		*rivals = append(slices.DeleteFunc(*rivals, next.beats), new(next))
		p.made++
	}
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
		if p.ties {
			score.Add(rule.Weight, end-p.Jobs[j].Due)
		}
	}
}

// promises reports whether a partial order could win: if each of the other jobs ran next, and also
// if they had to share the machine but had no rules.
func (p *program) promises(from *partial, set uint64) bool {
	least := from.score
	p.rest = p.rest[:0]
	for i, j := range p.free {
		if set>>i&1 == 1 {
			continue
		}
		rule, job := &p.Rules.Jobs[j], p.Jobs[j]
		end := max(from.end, rule.Release) + job.Duration
		if end > rule.Deadline {
			return false
		}
		p.charge(&least, j, end)
		if end <= job.Due {
			p.rest = append(p.rest, ontime.Job{Duration: job.Duration, Due: job.Due - from.end, Weight: p.Weight(j)})
		}
	}
	if least.Compare(p.toBeat) >= 0 {
		return false
	}
	crowded, _ := ontime.New(p.rest).Greedy()
	least.Value += crowded.Bound.Value()
	return least.Compare(p.toBeat) < 0
}

func (p *partial) order() (order []int) {
	for ; p.previous != nil; p = p.previous {
		order = append(order, p.job)
	}
	slices.Reverse(order)
	return order
}
