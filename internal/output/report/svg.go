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
	var figures []chart.Figure
	if unfit := plans[0].Book.Unfit; unfit != nil {
		figures = append(figures, chart.Figure{Sentence: unfit.Text})
	}
	if p := plans[0]; p.Book.Shop != nil {
		return chart.WriteFigures(w, append(figures,
			chart.Figure{Title: words.LateJobs(p), Sentence: words.Verdict(p), Chart: chart.Floor(p)},
			chart.Figure{Title: "Orders, from first start to end", Chart: chart.Orders(p, plans.rowsPerChart())}))
	}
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
