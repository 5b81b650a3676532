package report

import (
	"bufio"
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
	"lateJobs": words.LateJobs, "verdict": words.Verdict, "countsMeaning": words.CountsMeaning, "comparisons": words.Comparisons,
	"inUnit": words.InUnit, "details": words.Details, "detail": words.Detail, "line": words.LineOf,
	"timeline": chart.Lanes, "when": chart.When, "load": chart.LoadOf, "gantt": chart.Gantt, "beforeAndAfter": chart.BeforeAndAfter,
	"bottleneck": words.Bottleneck, "loads": words.Loads, "waitedFor": words.WaitedFor, "ordersChart": chart.Orders, "hasOwnBreaks": chart.HasOwnBreaks,
	"changes": words.Changes, "job": words.Job, "arrangement": words.Arrangement, "capital": words.Capital,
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
	Rows                 chart.Rows
	Assumptions, Notices []*notice.Notice
	Sections             []sectionView
}

type sectionView struct {
	*plan.Plan
	GanttRows int
	Lists     []listView
}

// A listView is a table of jobs, of a whole shop's orders, or of one of its machines' steps.
type listView struct {
	*plan.Plan
	Title    string
	Rules    []words.RuleColumn
	Listed   []plan.Step
	Unlisted int
}

// lists are a plan's tables, each with at most so many rows.
func lists(p *plan.Plan, most int) (lists []listView) {
	add := func(title string, steps []plan.Step, most int) {
		if listed := min(len(steps), most); len(steps) > 0 {
			lists = append(lists, listView{p, title, words.RuleColumns(p.Book, steps[0]), steps[:listed], len(steps) - listed})
		}
	}
	if p.Book.Shop == nil {
		add("Jobs in order", p.Steps, most)
		return lists
	}
	add("Orders as they end", p.Spans(), most)
	for _, lane := range p.Lanes {
		share := (most*len(lane.Steps) + len(p.Steps) - 1) / len(p.Steps)
		add("Steps on "+lane.Name, lane.Steps, share)
	}
	return lists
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
	view := documentView{Source: options.Source, Book: book, Plans: plans, Headline: words.Headline(plans...), Proved: true, Rows: chart.RowsOf(plans)}
	if total, _ := words.Totals(plans...); total.Late > 1 {
		view.Totals = "All delays together: " + words.Length(book, total.Total) + "."
	}
	for _, n := range plans.Notices() {
		if n == book.Unfit { // it is the headline
			continue
		}
		if len(n.Fixes) > 0 {
			view.Assumptions = append(view.Assumptions, n)
		} else {
			view.Notices = append(view.Notices, n)
		}
	}
	for _, p := range plans {
		view.Sections = append(view.Sections, sectionView{p, plans.rowsPerChart(), lists(p, rowsEach)})
		view.Proved = view.Proved && p.Status() == ksum.Optimal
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
