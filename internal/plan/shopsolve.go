package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/shop"
)

// A candidate is a plan that can be run, though it may miss deadlines.
type candidate struct {
	plan shop.Plan
	shop.Evaluation
}

func (s *wholeShop) score(e shop.Evaluation) scored {
	score := scored{Score: Score{Value: e.Value, Broken: len(e.Broken)}, broken: s.breaches(e.Broken)}
	for j, job := range s.Jobs {
		if job.HasDue {
			score.add(s.Rules[j].Weight, e.Lateness[j])
		}
	}
	return score
}

func (s *wholeShop) breaches(missed []ksum.Breach) (broken []Breach) {
	for _, b := range missed {
		broken = append(broken, Breach{Job: &s.Jobs[b.Job], Late: b.Late})
	}
	return broken
}

func (s *wholeShop) other(key, name string, e shop.Evaluation) Other {
	score := s.score(e)
	return Other{key, name, score.Score, score.costs}
}

// A groundwork is the plans that need no search. Making them also finds how far the breaks must reach.
type groundwork struct {
	file   candidate
	stall  *shop.CycleError // why the file's plan cannot be run, if so
	others []Other
}

func (s *wholeShop) prepare() (g groundwork, err error) {
	for _, rule := range dispatchRules {
		// Dispatching needs no limit, and must also work after the search was stopped.
		_, e, err := s.solve(context.Background(), nil, ksum.Options{Algorithm: ksum.Algorithm(rule.Key)})
		if err != nil && !errors.As(err, new(missedError)) {
			return g, err
		}
		g.others = append(g.others, s.other(rule.Key, rule.Name, e))
	}
	g.file.plan, g.file.Evaluation, err = s.inRowOrder()
	if errors.As(err, &g.stall) {
		return g, nil
	}
	if err == nil {
		g.others = slices.Insert(g.others, 0, s.other("file", "File order", g.file.Evaluation))
	}
	return g, err
}

// best searches from the file's plan. That stays if it is a reopened one, and as good as any.
func (s *wholeShop) best(ctx context.Context, r *Request, options ksum.Options) (g groundwork, best shop.Solution, e shop.Evaluation, err error) {
	began := time.Now()
	g, err = s.prepare()
	if err != nil {
		return g, best, e, err
	}
	best, e, err = s.solveInRounds(ctx, r, g, lessTime(options, began))
	if known, found := s.knownPlan(); err == nil && found && r.KeepsFrom {
		s.noteBetter(known.Value, e.Value)
		best.Plan, e = known.plan, known.Evaluation
	} else if err == nil && found && s.goesOn(r, known, e) {
		best.Plan, e = known.plan, known.Evaluation
	} else if err == nil && g.stall == nil && r.prefersFile(s.score(g.file.Evaluation).Score, s.score(e).Score, best.LowerBound) {
		best.Plan, e = g.file.plan, g.file.Evaluation
	}
	return g, best, e, err
}

// start is the plan that a search begins with. A dispatching rule takes none.
func (g groundwork) start(options ksum.Options) shop.Plan {
	if options.Algorithm != ksum.Auto {
		return nil
	}
	return g.file.plan
}

func (s *wholeShop) planBest(ctx context.Context, r *Request, options ksum.Options) (*Plan, error) {
	g, best, e, err := s.best(ctx, r, options)
	if err != nil {
		return nil, err
	}
	s.noteStall(g.stall)
	s.noteStop(best.Stopped)
	p := s.layOut(candidate{best.Plan, e})
	p.LowerBound, p.Algorithm, p.Others = best.LowerBound, options.Algorithm, g.others
	p.noteEarlyTail()
	return p, nil
}

func (s *wholeShop) planAsGiven(ctx context.Context, options ksum.Options) (*Plan, error) {
	if misplaced := s.Book.Shop.Misplaced; misplaced != nil {
		return nil, misplaced
	}
	began := time.Now()
	g, err := s.prepare()
	if err != nil {
		return nil, err
	}
	if g.stall != nil {
		return nil, s.stallNotice(g.stall)
	}
	best, e, err := s.solve(ctx, g.start(options), lessTime(options, began))
	p := s.layOut(g.file)
	if err := s.noteBroken(p.Broken, s.refusal(err, options.Algorithm)); err != nil {
		return nil, err
	}
	s.noteStop(best.Stopped)
	p.LowerBound, p.Algorithm, p.Others, p.Evaluated = best.LowerBound, options.Algorithm, g.others, true
	p.Others[0] = s.other("best", "Best plan", e)
	p.noteEarlyTail()
	if len(p.Broken) > 0 {
		return p, nil
	}
	return p, anytime.Check(p.Score.Value, p.LowerBound)
}

func (s *wholeShop) frontier(ctx context.Context, options ksum.Options) (*Frontier, error) {
	began := time.Now()
	ctx, cancel := withTimeToChoose(ctx, options)
	defer cancel()
	g, err := s.prepare()
	if err != nil {
		return nil, err
	}
	f := &Frontier{Scope: s.Scope, ID: func(j int) string { return s.Jobs[j].ID }}
	if err := s.addFewest(ctx, f, g.file.plan, options); err != nil {
		return nil, err
	}
	var curve *shop.Curve
	var choices []shop.Choice
	err = s.covered(func() error {
		problem := s.problem
		problem.Given = g.file.plan
		curve, err = shop.Frontier(ctx, problem, lessTime(options, began))
		if err != nil {
			return err
		}
		choices = curve.Choices(ctx)
		f.Choices, err = s.scoreChoices(choices, curve.Points)
		return err
	})
	if err != nil {
		return nil, err
	}
	s.noteStall(g.stall)
	f.setPoints(curve.Points, curve.Stopped)
	if i := slices.IndexFunc(choices, func(c shop.Choice) bool { return c.TiesStopped != nil }); i >= 0 {
		f.noteUnsettled(choices[i].TiesStopped)
	}
	f.settleFewest()
	if g.stall == nil {
		f.setFile(s.score(g.file.Evaluation))
	}
	return f, nil
}

func (s *wholeShop) scoreChoices(choices []shop.Choice, points []ksum.Point) (scored []Choice, err error) {
	defer func() { s.problem.K = s.K }()
	for _, choice := range choices {
		s.problem.K = choice.FirstK
		e, err := s.evaluate(choice.Plan)
		point := points[choice.FirstK-1]
		if err := cmp.Or(err, checkShop(e, point.Value, point.LowerBound)); err != nil {
			return nil, err
		}
		c := s.choiceOf(choice.Plan, e)
		c.FirstK, c.LastK = choice.FirstK, choice.LastK
		scored = append(scored, c)
	}
	return scored, nil
}

func (s *wholeShop) choiceOf(plan shop.Plan, e shop.Evaluation) Choice {
	byEnd := sequence.Identity(len(s.Jobs))
	sequence.SortBy(byEnd, func(j int) int64 { return e.End[j] })
	return Choice{Score: s.score(e).Score, Order: byEnd, Placements: s.placements(plan)}
}
