package report

import (
	"bufio"
	_ "embed"
	"html"
	"html/template"
	"slices"
	"sort"
	"sync"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/chart"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// The most rows that a report and the page list, over all machines.
const reportRows, pageRows = 10_000, 1000

var (
	//go:embed assets/report.html
	reportHTML string
	//go:embed assets/report.css
	reportCSS string

	// Parsed on first use, to keep it out of every command's start.
	templates = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(template.FuncMap{"plain": notice.Plain}).Parse(reportHTML))
	})
)

// Stylesheet styles reports and fragments, charts included.
func Stylesheet() string { return chart.Stylesheet + reportCSS }

type documentView struct {
	Source      string
	Stylesheet  template.CSS
	Interactive bool
	Sections    []sectionView
	Notices     []*notice.Notice
	Settings    saved.Settings
}

type sectionView struct {
	Title, Verdict     string
	Proved             bool
	Tiles              []tile
	Gantt, Delays      template.HTML
	Header             words.Comparison
	Comparisons        []words.Comparison
	Duration, Lateness string // the names of those columns
	Dated              bool
	RuleColumns        []words.RuleColumn
	Lines              []words.Line
	Unlisted           string
	TailMeaning        string
}

// A tile is one figure of the plan, with the same figure of another order.
type tile struct{ Name, Value, OtherName, Other string }

// rowsEach is the most rows that every machine can list, within a total.
func (plans Plans) rowsEach(total int) int {
	return sort.Search(total, func(most int) bool {
		listed := 0
		for _, p := range plans {
			listed += min(len(p.Rows), most+1)
		}
		return listed > total
	})
}

func (plans Plans) view(options Options, mostRows int) documentView {
	rowsEach := plans.rowsEach(mostRows)
	return documentView{Source: options.Source, Notices: plans.Notices(), Sections: each(plans, func(p *plan.Plan) sectionView {
		s := sectionView{Title: p.Title(), Verdict: words.Verdict(p), Proved: p.Status() == ksum.Optimal, Dated: p.Book.Dated, RuleColumns: words.RuleColumns(p.Book),
			Gantt: chart.Gantt(p, plans.rowsPerChart()).Inline(), Duration: words.InUnit(p.Book, "Duration"), Lateness: words.InUnit(p.Book, "Lateness")}
		for i := range min(len(p.Rows), rowsEach) {
			s.Lines = append(s.Lines, words.LineOf(p, i))
		}
		if rest := len(p.Rows) - len(s.Lines); rest > 0 {
			s.Unlisted = notice.Count(rest, "more job")
		}
		if len(p.Others) > 0 {
			s.Header, s.Comparisons, s.Delays, s.TailMeaning = words.ComparisonHeader(p), words.Comparisons(p), chart.BeforeAndAfter(p).Inline(), words.TailMeaning(p)
			h, own, other := s.Header, s.Comparisons[0], s.Comparisons[1]
			s.Tiles = []tile{{h.Value, own.Value, other.Name, other.Value}, {h.Late, own.Late, other.Name, other.Late},
				{h.Worst, own.Worst, other.Name, other.Worst}, {h.Total, own.Total, other.Name, other.Total}}
		}
		return s
	})}
}

func (plans Plans) html(w *bufio.Writer, options Options) error {
	view := plans.view(options, reportRows)
	view.Settings = plans[0].Book.SettingsInForce()
	view.Stylesheet = template.CSS(Stylesheet())
	return templates().ExecuteTemplate(w, "report", view)
}

func (plans Plans) fragment(w *bufio.Writer, options Options) error {
	view := plans.view(options, pageRows)
	view.Interactive = true
	return templates().ExecuteTemplate(w, "sections", view)
}

// fragment draws the curve of the machine with the most jobs, whose k the page's slider spans.
func (frontiers Frontiers) fragment(w *bufio.Writer, _ Options) error {
	largest := slices.MaxFunc(frontiers, func(a, b *plan.Frontier) int { return len(a.Points) - len(b.Points) })
	if title := largest.Title(); title != "" {
		w.WriteString(`<p class="hint">` + html.EscapeString(notice.Plain(title)) + `</p>`)
	}
	_, err := w.WriteString(string(chart.Curve(largest, 340, 230).Inline()))
	return err
}
