// Package steer lets a developer see where a search spends its time, and switch its
// policies off one by one. Users never meet it: without a Panel every policy is on, and
// nothing is counted. internal/dev/trace runs the command line with one.
package steer

import (
	"context"
	"slices"
	"sync"
	"time"
)

// A Policy is a choice of how to search. Switching it off never makes an answer wrong.
type Policy struct{ Name, Reason string }

// Policies lists those of all engines.
var Policies []*Policy

// NewPolicy declares a policy, in a package's variables.
func NewPolicy(name, reason string) *Policy {
	p := &Policy{name, reason}
	Policies = append(Policies, p)
	return p
}

// Named finds a policy, or is nil.
func Named(name string) *Policy {
	if i := slices.IndexFunc(Policies, func(p *Policy) bool { return p.Name == name }); i >= 0 {
		return Policies[i]
	}
	return nil
}

// A Panel holds the switches and the counts of a run. It is safe for concurrent use, and may be nil.
type Panel struct {
	off      map[*Policy]bool
	began    time.Time
	mostWork int64
	stop     func() // or nil

	mutex  sync.Mutex
	uses   map[*Policy]int
	stages []*Stage
	rounds []round
	work   int64
}

// A Stage sums up the runs of one part of a search.
type Stage struct {
	Name string
	Runs int
	Time time.Duration // on all threads
	// The gap that it closed: by better plans, and by raising the least bound.
	Lowered, Raised int64
}

type round struct {
	at           time.Duration
	k, open      int
	value, bound int64
}

// NewPanel has all policies on but the given ones.
func NewPanel(off ...*Policy) *Panel {
	p := &Panel{off: map[*Policy]bool{}, uses: map[*Policy]int{}, began: time.Now()}
	for _, policy := range off {
		p.off[policy] = true
	}
	return p
}

type key struct{}

// With gives the panel to every search that runs in the context.
func With(ctx context.Context, p *Panel) context.Context { return context.WithValue(ctx, key{}, p) }

// StopAt ends the searches in the context that it returns, once they have spent the given
// work. Unlike a time limit, that is at the same point in every run.
func (p *Panel) StopAt(ctx context.Context, work int64) context.Context {
	ctx, p.stop = context.WithCancel(ctx)
	p.mostWork = work
	return ctx
}

// From is the context's panel, or nil.
func From(ctx context.Context) *Panel {
	p, _ := ctx.Value(key{}).(*Panel)
	return p
}

func (p *Panel) update(change func()) {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		change()
	}
}

// Uses reports whether a policy is on, and counts that. Ask it last, once all else calls for the policy.
func (p *Panel) Uses(policy *Policy) bool {
	if p != nil && p.off[policy] {
		return false
	}
	p.update(func() { p.uses[policy]++ })
	return true
}

// Used is how often a policy has applied.
func (p *Panel) Used(policy *Policy) int { return p.uses[policy] }

// Spend counts units of work.
func (p *Panel) Spend(work int64) {
	p.update(func() {
		p.work += work
		if p.stop != nil && p.work > p.mostWork {
			p.stop()
		}
	})
}

// Work is all that was spent. Unlike time, it is the same in every run.
func (p *Panel) Work() int64 { return p.work }

// Time counts a run of a stage, until the function that it returns is called.
func (p *Panel) Time(stage string) (done func()) {
	if p == nil {
		return func() {}
	}
	began := time.Now()
	return func() { p.Add(Stage{Name: stage, Runs: 1, Time: time.Since(began)}) }
}

// Add adds to the figures of a stage.
func (p *Panel) Add(more Stage) {
	p.update(func() {
		for _, s := range p.stages {
			if s.Name == more.Name {
				*s = Stage{s.Name, s.Runs + more.Runs, s.Time + more.Time, s.Lowered + more.Lowered, s.Raised + more.Raised}
				return
			}
		}
		p.stages = append(p.stages, new(more))
	})
}

// Round notes the state of a search, with the number of its open branches.
func (p *Panel) Round(k int, value, bound int64, open int) {
	p.update(func() { p.rounds = append(p.rounds, round{time.Since(p.began), k, open, value, bound}) })
}
