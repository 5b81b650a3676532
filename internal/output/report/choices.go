package report

import (
	"bufio"
	"encoding/json"
	"html/template"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/chart"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// pageChoices is the most alternatives that the page offers.
const pageChoices = 5

// mostPlaced is the most jobs for which each alternative comes with its whole plan.
const mostPlaced = 20_000

// together joins one choice of each machine.
func together(parts []plan.Choice) (all plan.Choice) {
	for _, part := range parts {
		all.Score = all.Score.Plus(part.Score)
	}
	all.Score.Value = 0 // it depends on k
	all.Placements = func() (placements []plan.Placement) {
		for _, part := range parts {
			placements = append(placements, part.Placements()...)
		}
		return placements
	}
	return all
}

// fewest joins the machines' plans with the fewest late, if each that has a due date has one.
func (frontiers Frontiers) fewest() (_ plan.Choice, found bool) {
	var parts []plan.Choice
	for _, f := range frontiers {
		if f.Fewest == nil && f.N > 0 {
			return plan.Choice{}, false
		} else if f.Fewest != nil {
			parts = append(parts, *f.Fewest)
		}
	}
	return together(parts), true
}

// shopChoices joins the machines' choices: one for each range of k on which the shop's figures stay the same.
func (frontiers Frontiers) shopChoices() (choices []plan.Choice) {
	next := make([]int, len(frontiers))
	for k := 1; k <= len(frontiers.largest().Points); k++ {
		var parts []plan.Choice
		for i, f := range frontiers {
			if next[i] < len(f.Choices) && f.Choices[next[i]].FirstK == k {
				next[i]++
			}
			if next[i] > 0 {
				parts = append(parts, f.Choices[next[i]-1])
			}
		}
		c := together(parts)
		c.FirstK, c.LastK = k, k
		if last := len(choices) - 1; last >= 0 && choices[last].Score == c.Score {
			c.FirstK, choices = choices[last].FirstK, choices[:last]
		}
		choices = append(choices, c)
	}
	return choices
}

// values lists a choice's value over all machines, for each of its k.
func (frontiers Frontiers) values(c plan.Choice) string {
	var values []string
	for k := max(1, c.FirstK); k <= c.LastK; k++ {
		var sum int64
		for _, f := range frontiers {
			if len(f.Points) > 0 {
				sum += f.Points[min(k, len(f.Points))-1].Value
			}
		}
		values = append(values, frontiers[0].ValueScale().Exact(sum))
	}
	return strings.Join(values, ",")
}

func (frontiers Frontiers) largest() *plan.Frontier {
	return slices.MaxFunc(frontiers, func(a, b *plan.Frontier) int { return len(a.Points) - len(b.Points) })
}

// fragment offers the alternatives, and draws the curve of the machine whose k the page's slider spans.
func (frontiers Frontiers) fragment(w *bufio.Writer, _ Options) error {
	type choiceView struct {
		FirstK, LastK                          int // 0 for the fewest late
		Late, Worst, Total, Placements, Values string
	}
	largest, all := frontiers.largest(), frontiers.shopChoices()
	book, offered, jobs := largest.Book, words.Spread(all, pageChoices), 0
	shown := len(offered)
	if fewest, found := frontiers.fewest(); found {
		offered = append(slices.Clip(offered), fewest)
	}
	for _, f := range frontiers {
		jobs += f.N
	}
	view := func(c plan.Choice) choiceView {
		v := choiceView{FirstK: c.FirstK, LastK: c.LastK, Late: notice.Number(c.Score.Late), Worst: words.Amount(book, c.Score.Worst), Total: words.Amount(book, c.Score.Total)}
		if book.Uses.Weights {
			v.Total = words.WeightedAmount(book, c.Score.Weighted)
		}
		if jobs <= mostPlaced {
			placements, _ := json.Marshal(c.Placements()) // numbers and strings cannot fail
			v.Placements, v.Values = string(placements), frontiers.values(c)
		}
		return v
	}
	total := "Total"
	if book.Uses.Weights {
		total = "Weighted"
	}
	return templates().ExecuteTemplate(w, "choices", struct {
		Choices             []choiceView
		Shown, All          int
		Unproved            bool
		Title, Worst, Total string
		Objective           string
		Curve               template.HTML
	}{
		each(offered, view), shown, len(all),
		slices.ContainsFunc(frontiers, (*plan.Frontier).Unproved),
		largest.Title(), words.InUnit(book, "Worst"), words.InUnit(book, total), largest.Objective.String(), chart.Curve(largest, 340, 230).Inline(),
	})
}
