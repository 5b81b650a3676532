package web

import (
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/chart"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// A summary is what the page needs to set one plan beside another, and to edit its machines.
type summary struct {
	Proved   bool        `json:"proved"`
	Value    float64     `json:"value"` // of the objective, over all machines
	Figures  []figure    `json:"figures"`
	Machines []plant.Row `json:"machines,omitempty"` // of a whole shop
}

// A figure is better the lower it is.
type figure struct {
	Name   string  `json:"name"`
	Text   string  `json:"text"`
	Amount float64 `json:"amount"`
}

// summary is nil unless the page asks.
func (c *call) summary(plans []*plan.Plan) *summary {
	if !c.forPage {
		return nil
	}
	book, s := c.book, &summary{Proved: true}
	var end int64
	for _, p := range plans {
		s.Proved = s.Proved && p.Status() == ksum.Optimal
		for _, step := range p.Steps {
			end = max(end, step.End)
		}
	}
	endsAt := book.Scale.Float(end)
	if book.Dated { // working time differs between plans with other hours
		endsAt = float64(book.Time(end, true).Unix())
	}
	total, n := words.Totals(plans...)
	s.Value = plans[0].ValueScale().Float(total.Value)
	s.Figures = []figure{
		{"Late " + words.Job(book) + "s", notice.Number(total.Late) + " of " + notice.Number(n), float64(total.Late)},
		{"Worst delay", words.Length(book, total.Worst), book.Scale.Float(total.Worst)},
		{"All delays together", words.Length(book, total.Total), book.Scale.Float(total.Total)},
		{"All work ends", chart.When(book, end, true), endsAt},
	}
	if book.Uses.Weights {
		s.Figures = slices.Insert(s.Figures, len(s.Figures)-1, figure{"The same, weighted", notice.Thousands(book.ValueScale.Rounded(total.Weighted, 2)), book.ValueScale.Float(total.Weighted)})
	}
	if book.Shop != nil {
		s.Machines = book.MachineRows()
	}
	return s
}
