package plan

import (
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// A wholeShop is a book's orders and machines, posed as one problem.
type wholeShop struct {
	*Scope
	jobfile.Group // the orders
	model
	steps [][]jobfile.Step // by order
}

// onShop poses the request for a book with a whole shop, and does some work on it.
func onShop[T any](r *Request, book *jobfile.Book, work func(*wholeShop, ksum.Options) (T, error)) ([]T, error) {
	if !r.takesRules() {
		return nil, refuseShop("The algorithm "+string(r.Algorithm)).Use("algorithm", "auto, the default")
	}
	s, err := r.poseShop(book)
	if err != nil {
		return nil, err
	}
	options := r.options(s.Scope)
	options.TimeLimit, options.Progress = r.TimeLimit, r.progressOf(s.Scope)
	result, err := work(s, options)
	if again := s.giveWay(r, err); again != nil {
		return onShop(again, book, work)
	}
	if err != nil {
		return nil, withRemedy(book, err, s.refusal(err, r.Algorithm))
	}
	return []T{result}, nil
}

func (r *Request) poseShop(book *jobfile.Book) (*wholeShop, error) {
	s := &wholeShop{Scope: &Scope{Book: book}, Group: book.Groups[0], model: model{book: book}, steps: book.Shop.Steps}
	s.poseMachines()
	s.poseOrders()
	s.count(r)
	s.startFrom(r.From)
	if s.N == 0 {
		return nil, nothingToMinimise(book)
	}
	return s, s.pin(r)
}

func (s *wholeShop) poseMachines() {
	for _, m := range s.Book.Shop.Machines {
		posed := shop.Machine{From: m.From, Changeovers: m.Between, Current: m.Current}
		if m.Unlimited {
			posed = shop.Machine{Unlimited: true}
		}
		s.problem.Machines = append(s.problem.Machines, posed)
	}
}

func (s *wholeShop) poseOrders() {
	p := &s.problem
	p.Orders, p.Deadlines = make([]shop.Order, len(s.Jobs)), slices.Repeat([]int64{ksum.NoDeadline}, len(s.Jobs))
	for j, job := range s.Jobs {
		rule, waits := &s.Rules[j], s.Book.Shop.Waits[j]
		order := shop.Order{Due: job.Due, Undated: !job.HasDue, Release: rule.Release.Ticks, Steps: make([]shop.Step, len(s.steps[j]))}
		for i, step := range s.steps[j] {
			order.Steps[i] = step.Step
		}
		for i, before := range rule.After {
			order.After = append(order.After, shop.Predecessor{Order: before})
			if waits != nil {
				order.After[i].Wait = waits[i]
			}
		}
		if s.Book.Uses.Weights {
			p.Weights = append(p.Weights, rule.Weight)
		}
		if rule.Deadline.Given {
			p.Deadlines[j] = rule.Deadline.Ticks
		}
		p.Orders[j] = order
	}
}

// count settles what is minimised.
func (s *wholeShop) count(r *Request) {
	if tooMany := s.Scope.count(r, s.Jobs); tooMany {
		s.note(notice.New("k is above the number of orders, so all %s count.", notice.Number(s.N)))
	}
	s.problem.K, s.problem.Objective = s.K, s.Objective
}

func (s *wholeShop) step(id shop.StepID) *jobfile.Step { return &s.steps[id.Order][id.Step] }

// ids lists all steps, order by order.
func (s *wholeShop) ids() (ids []shop.StepID) {
	for order, steps := range s.steps {
		for step := range steps {
			ids = append(ids, shop.StepID{Order: order, Step: step})
		}
	}
	return ids
}

// perStep makes a table with an entry for each step of each order.
func perStep[T any](s *wholeShop) stepTable[T] {
	table := make(stepTable[T], len(s.steps))
	for order, steps := range s.steps {
		table[order] = make([]T, len(steps))
	}
	return table
}

type stepTable[T any] [][]T

func (t stepTable[T]) at(id shop.StepID) *T { return &t[id.Order][id.Step] }

// needs lists the steps that a step's own order makes it wait for, each with the least time between.
func (s *wholeShop) needs(id shop.StepID) (needs []need) {
	if id.Step > 0 {
		previous := shop.StepID{Order: id.Order, Step: id.Step - 1}
		return []need{{previous, s.step(previous).Wait}}
	}
	for _, before := range s.problem.Orders[id.Order].After {
		last := shop.StepID{Order: before.Order, Step: len(s.steps[before.Order]) - 1}
		needs = append(needs, need{last, max(before.Wait, s.step(last).Wait)})
	}
	return needs
}

type need struct {
	id   shop.StepID
	wait int64
}
