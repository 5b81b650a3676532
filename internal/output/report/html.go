package report

import (
	"bufio"
	"cmp"
	_ "embed"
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

// reportRows is the most rows that a report lists, over all machines.
const reportRows = 10_000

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
	Source                    string
	Stylesheet                template.CSS
	Headline, Totals          string
	Lanes                     template.HTML
	Several                   bool // machines
	Proved                    bool
	HasChangeovers, HasBreaks bool
	Assumptions               []*notice.Notice
	Sections                  []sectionView
	Notices                   []*notice.Notice
	Settings                  saved.Settings
}

type sectionView struct {
	Title, Name, Headline, Verdict string
	Proved                         bool
	Tiles                          []tile
	Gantt, Delays                  template.HTML
	Header                         words.Comparison
	Comparisons                    []words.Comparison
	Duration, Lateness             string // the names of those columns
	Dated                          bool
	RuleColumns                    []words.RuleColumn
	Details                        []string // the names of the file's own columns that are listed
	Lines                          []lineView
	Unlisted                       string
	CountsMeaning                  string
}

type lineView struct {
	words.Line
	Details []string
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
	book := plans[0].Book
	details := words.Details(book)
	view := documentView{Source: options.Source, Headline: words.Headline(plans...), Lanes: chart.Lanes(plans), Several: len(plans) > 1,
		Proved:         !slices.ContainsFunc(plans, func(p *plan.Plan) bool { return p.Status() != ksum.Optimal }),
		HasChangeovers: book.Uses.Families, HasBreaks: book.Dated && book.Calendar.Pauses()}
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
	view.Sections = each(plans, func(p *plan.Plan) sectionView {
		s := sectionView{Title: p.Title(), Name: cmp.Or(p.Name, "(blank)"), Headline: words.Headline(p), Details: each(details, func(at int) string { return book.Header[at] }),
			Verdict: words.Verdict(p), Proved: p.Status() == ksum.Optimal, Dated: p.Book.Dated, RuleColumns: words.RuleColumns(p.Book),
			Gantt: chart.Gantt(p, plans.rowsPerChart()).Inline(), Duration: words.InUnit(p.Book, "Duration"), Lateness: words.InUnit(p.Book, "Lateness")}
		for i := range min(len(p.Rows), rowsEach) {
			s.Lines = append(s.Lines, lineView{words.LineOf(p, i), each(details, func(at int) string { return words.Detail(book, p.Rows[i].Job, at) })})
		}
		if rest := len(p.Rows) - len(s.Lines); rest > 0 {
			s.Unlisted = notice.Count(rest, "more job")
		}
		if len(p.Others) > 0 {
			s.Header, s.Comparisons, s.Delays, s.CountsMeaning = words.ComparisonHeader(p), words.Comparisons(p), chart.BeforeAndAfter(p).Inline(), words.CountsMeaning(p)
			h, own, other := s.Header, s.Comparisons[0], s.Comparisons[1]
			s.Tiles = []tile{{h.Value, own.Value, other.Name, other.Value}, {h.Late, own.Late, other.Name, other.Late},
				{h.Worst, own.Worst, other.Name, other.Worst}, {h.Total, own.Total, other.Name, other.Total}}
		}
		return s
	})
	return view
}

func (plans Plans) html(w *bufio.Writer, options Options) error {
	view := plans.view(options, reportRows)
	view.Settings = plans[0].Book.SettingsInForce()
	view.Stylesheet = template.CSS(Stylesheet())
	return templates().ExecuteTemplate(w, "report", view)
}

func (plans Plans) fragment(w *bufio.Writer, options Options) error {
	return templates().ExecuteTemplate(w, "fragment", plans.view(options, 0))
}
