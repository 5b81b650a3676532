package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/anytime"
)

// Solve plans the book's whole shop, or else each of its machines.
func (r *Request) Solve(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	if len(book.Holds.Frozen) > 0 && !r.thawed {
		return r.solveFrozen(ctx, book)
	}
	return r.solve(ctx, book)
}

func (r *Request) solve(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	if book.Shop != nil {
		return onShop(r, book, func(s *wholeShop, options ksum.Options) (*Plan, error) { return s.planBest(ctx, r, options) })
	}
	return eachMachine(r, book, func(m *Machine, options ksum.Options) (*Plan, error) {
		return m.plan(ctx, options, r.chooseBest)
	})
}

// A chooser picks the running order that a plan shows, given the best one.
type chooser func(m *Machine, p *Plan, best []int, score scored) []int

func (r *Request) chooseBest(m *Machine, p *Plan, best []int, score scored) []int {
	known, kept := m.knownOrder()
	if known != nil && r.KeepsFrom {
		m.noteBetter(kept.Value, score.Value)
		return known
	}
	if known != nil && m.goesOn(r, known, score) {
		return known
	}
	if m.N == 0 && m.inFile.Broken == 0 || r.prefersFile(m.inFile.Score, score.Score, p.LowerBound) {
		return m.fileOrder()
	}
	return best
}

// Evaluate scores the rows as they stand, and compares them with the optimum.
func (r *Request) Evaluate(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	if book.Shop != nil {
		return onShop(r, book, func(s *wholeShop, options ksum.Options) (*Plan, error) { return s.planAsGiven(ctx, options) })
	}
	return eachMachine(r, book, func(m *Machine, options ksum.Options) (*Plan, error) {
		p, err := m.plan(ctx, options, chooseFile)
		return p, m.noteBroken(m.inFile.broken, m.refusal(err, r.Algorithm))
	})
}

// noteBroken says what the file's order breaks. With no valid order to compare with,
// that is still worth saying, so it is added to the search's refusal.
func (s *Scope) noteBroken(broken []Breach, err error) error {
	if len(broken) == 0 {
		return err
	}
	n := s.brokenNotice(broken)
	s.Notices = slices.Insert(s.Notices, 0, n)
	if refusal, ok := errors.AsType[*notice.Notice](err); ok {
		refusal.Text += " " + n.Text
	}
	return err
}

func chooseFile(m *Machine, p *Plan, _ []int, best scored) []int {
	p.Evaluated = true
	p.Others[0] = Other{"best", "Best order", best.Score, best.costs}
	return m.fileOrder()
}

// solve gives an empty order if the machine has no job to pose.
func (m *Machine) solve(ctx context.Context, options ksum.Options) (ksum.Solution, error) {
	if len(m.posed) == 0 {
		return ksum.Solution{}, nil
	}
	return ksum.Solve(ctx, m.Problem, options)
}

func (m *Machine) plan(ctx context.Context, options ksum.Options, choose chooser) (*Plan, error) {
	return m.planFrom(options.Algorithm, choose, func() (ksum.Solution, error) {
		best, err := m.solve(ctx, options)
		m.noteStop(best.Stopped)
		return best, err
	})
}

// planFrom makes the whole plan around the result of a search.
func (m *Machine) planFrom(algorithm ksum.Algorithm, choose chooser, search func() (ksum.Solution, error)) (*Plan, error) {
	others, err := m.compare()
	if err != nil {
		return nil, err
	}
	best, err := search()
	if err != nil {
		return nil, err
	}
	p := &Plan{Scope: m.Scope, Algorithm: algorithm, Others: others}
	if _, err := m.adopt(p, best, choose); err != nil {
		return nil, err
	}
	if m.N == 0 {
		p.Others = nil
	}
	p.noteEarlyTail()
	return p, nil
}

// adopt checks a solution, and lays out the order that choose picks, which it returns.
func (m *Machine) adopt(p *Plan, best ksum.Solution, choose chooser) ([]int, error) {
	score, err := m.check(best.Order, best.Value)
	if err != nil {
		return nil, err
	}
	p.LowerBound = best.LowerBound
	order := choose(m, p, best.Order, score)
	if !slices.Equal(order, best.Order) {
		score, err = m.evaluate(order)
	}
	if err == nil && score.Broken == 0 {
		err = anytime.Check(score.Value, best.LowerBound)
	}
	if err != nil {
		return nil, err
	}
	if p.Structure != nil {
		score.tail = p.Structure.Tail
	}
	p.Score = score.Score
	m.layOut(p, order, score)
	return order, nil
}
