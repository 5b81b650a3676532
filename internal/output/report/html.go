package report

import (
	"bufio"
	"cmp"
	_ "embed"
	"html/template"
	"sort"
	"sync"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/chart"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// reportRows is the most rows that a report lists, over all machines.
const reportRows = 10_000

var (
	//go:embed assets/report.html
	reportHTML string
	//go:embed assets/report.css
	reportCSS string

	// Parsed on first use, to keep it out of every command's start.
	templates = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(templateFuncs).Parse(reportHTML))
	})
)

var templateFuncs = template.FuncMap{
	"plain": notice.Plain, "count": notice.Count,
	"headline": words.Headline, "verdict": words.Verdict, "countsMeaning": words.CountsMeaning, "comparisons": words.Comparisons,
	"inUnit": words.InUnit, "ruleColumns": words.RuleColumns, "details": words.Details, "detail": words.Detail, "line": words.LineOf,
	"timeline": chart.Lanes, "gantt": chart.Gantt, "beforeAndAfter": chart.BeforeAndAfter,
}

// Stylesheet styles reports and fragments, charts included.
func Stylesheet() string { return chart.Stylesheet + reportCSS }

type documentView struct {
	Source               string
	Stylesheet           template.CSS
	Book                 *jobfile.Book
	Plans                []*plan.Plan
	Headline, Totals     string
	Proved               bool
	LaneNames            []string
	Assumptions, Notices []*notice.Notice
	Sections             []sectionView
}

type sectionView struct {
	*plan.Plan
	Listed              []plan.Step
	Unlisted, GanttRows int
}

// rowsEach is the most rows that every machine can list, within a total.
func (plans Plans) rowsEach(total int) int {
	return sort.Search(total, func(most int) bool {
		listed := 0
		for _, p := range plans {
			listed += min(len(p.Steps), most+1)
		}
		return listed > total
	})
}

func (plans Plans) view(options Options, mostRows int) documentView {
	book, rowsEach := plans[0].Book, plans.rowsEach(mostRows)
	view := documentView{Source: options.Source, Book: book, Plans: plans, Headline: words.Headline(plans...), Proved: true}
	if total, _ := words.Totals(plans...); total.Late > 1 {
		view.Totals = "All delays together: " + words.Length(book, total.Total) + "."
	}
	for _, n := range plans.Notices() {
		if len(n.Fixes) > 0 {
			view.Assumptions = append(view.Assumptions, n)
		} else {
			view.Notices = append(view.Notices, n)
		}
	}
	for _, p := range plans {
		listed := min(len(p.Steps), rowsEach)
		view.Sections = append(view.Sections, sectionView{p, p.Steps[:listed], len(p.Steps) - listed, plans.rowsPerChart()})
		view.Proved = view.Proved && p.Status() == ksum.Optimal
		for _, lane := range p.Lanes {
			view.LaneNames = append(view.LaneNames, cmp.Or(lane.Name, "(blank)"))
		}
	}
	return view
}

func (plans Plans) html(w *bufio.Writer, options Options) error {
	view := plans.view(options, reportRows)
	view.Stylesheet = template.CSS(Stylesheet())
	return templates().ExecuteTemplate(w, "report", view)
}

func (plans Plans) fragment(w *bufio.Writer, options Options) error {
	return templates().ExecuteTemplate(w, "fragment", plans.view(options, 0))
}
