package report

import (
	"bufio"
	"cmp"

	"github.com/ksum/ksum/internal/output/chart"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// rowsPerChart shares the most rows that a document draws among its machines.
func (plans Plans) rowsPerChart() int {
	return max(10, min(chart.MaxGanttRows, 4*chart.MaxGanttRows/len(plans)))
}

func (plans Plans) svg(w *bufio.Writer, _ Options) error {
	if p := plans[0]; p.Book.Shop != nil {
		return chart.WriteFigures(w, []chart.Figure{
			{Title: words.Headline(p), Sentence: words.Verdict(p), Chart: chart.Floor(p)},
			{Title: "Orders, from first start to end", Chart: chart.Orders(p, plans.rowsPerChart())},
		})
	}
	var figures []chart.Figure
	for _, p := range plans {
		for _, lane := range p.Lanes {
			figures = append(figures, chart.Figure{Title: cmp.Or(p.Title(), lane.Name), Sentence: words.Summary(p), Chart: chart.Gantt(p, lane, plans.rowsPerChart())})
		}
	}
	return chart.WriteFigures(w, figures)
}

func (frontiers Frontiers) svg(w *bufio.Writer, _ Options) error {
	return chart.WriteFigures(w, each(frontiers, func(f *plan.Frontier) chart.Figure {
		return chart.Figure{Title: f.Title(), Sentence: words.FrontierVerdict(f), Chart: chart.Curve(f, 900, 420)}
	}))
}
