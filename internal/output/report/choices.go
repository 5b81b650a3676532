package report

import (
	"bufio"
	"html/template"
	"slices"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/chart"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// pageChoices is the most alternatives that the page offers.
const pageChoices = 5

// shopChoices joins the machines' choices: one for each range of k on which the shop's figures stay the same.
func (frontiers Frontiers) shopChoices() (choices []plan.Choice) {
	next := make([]int, len(frontiers))
	for k := 1; k <= len(frontiers.largest().Points); k++ {
		var total plan.Score
		for i, f := range frontiers {
			if next[i] < len(f.Choices) && f.Choices[next[i]].FirstK == k {
				next[i]++
			}
			if next[i] > 0 {
				total = total.Plus(f.Choices[next[i]-1].Score)
			}
		}
		if total.Value = 0; len(choices) == 0 || choices[len(choices)-1].Score != total {
			choices = append(choices, plan.Choice{FirstK: k, Score: total})
		}
		choices[len(choices)-1].LastK = k
	}
	return choices
}

func (frontiers Frontiers) largest() *plan.Frontier {
	return slices.MaxFunc(frontiers, func(a, b *plan.Frontier) int { return len(a.Points) - len(b.Points) })
}

// fragment offers the alternatives, and draws the curve of the machine whose k the page's slider spans.
func (frontiers Frontiers) fragment(w *bufio.Writer, _ Options) error {
	type choiceView struct {
		FirstK, LastK      int
		Late, Worst, Total string
	}
	largest, all := frontiers.largest(), frontiers.shopChoices()
	book := largest.Book
	return templates().ExecuteTemplate(w, "choices", struct {
		Choices             []choiceView
		All                 int
		Unproved            bool
		Title, Worst, Total string
		Curve               template.HTML
	}{
		each(words.Spread(all, pageChoices), func(c plan.Choice) choiceView {
			return choiceView{c.FirstK, c.LastK, notice.Number(c.Score.Late), words.Amount(book, c.Score.Worst), words.Amount(book, c.Score.Total)}
		}),
		len(all),
		slices.ContainsFunc(frontiers, (*plan.Frontier).Unproved),
		largest.Title(), words.InUnit(book, "Worst"), words.InUnit(book, "Total"), chart.Curve(largest, 340, 230).Inline(),
	})
}
