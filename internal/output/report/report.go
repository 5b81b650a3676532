// Package report writes plans and frontiers for people and for programs.
//
// Whatever came from the user's file stays text in every format: it is escaped
// for pages and terminals, and guarded against being run as a formula.
package report

import (
	"bufio"
	"io"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// A Format is a way to write a result.
type Format string

// The formats. Fragment is HTML for ksum's own page.
const (
	Table    Format = "table"
	JSON     Format = "json"
	CSV      Format = "csv"
	XLSX     Format = "xlsx"
	SVG      Format = "svg"
	HTML     Format = "html"
	Worklist Format = "worklist"
	Fragment Format = "fragment"
)

// The formats that each kind of result has, the default first.
var (
	PlanFormats     = []Format{Table, JSON, CSV, XLSX, SVG, HTML, Worklist}
	FrontierFormats = []Format{Table, JSON, CSV, SVG}
)

// Options adjust what is written.
type Options struct {
	Source  string // the name of the input, for titles
	AllRows bool   // list every row of a long table
	Orders  bool   // give the order of each choice of a frontier
	Color   bool   // use a terminal's bold and colour
	Width   int    // of the screen that tables must fit, or 0
	ToFile  bool   // the result may be opened by a spreadsheet
	// Note, if not nil, is told what the format cannot hold as it is.
	Note func(*notice.Notice)
}

func (o Options) note(n *notice.Notice) {
	if o.Note != nil {
		o.Note(n)
	}
}

// A Result can be written in several formats.
type Result interface {
	Write(w io.Writer, format Format, options Options) error
	Notices() []*notice.Notice
	Verdicts() []string // a sentence for each machine
}

// Plans is the result of solve, evaluate or explain: a plan for each machine.
type Plans []*plan.Plan

// Frontiers is the result of frontier, for each machine.
type Frontiers []*plan.Frontier

func (plans Plans) scopes() []*plan.Scope {
	return each(plans, func(p *plan.Plan) *plan.Scope { return p.Scope })
}

func (frontiers Frontiers) scopes() []*plan.Scope {
	return each(frontiers, func(f *plan.Frontier) *plan.Scope { return f.Scope })
}

// Notices implements Result.
func (plans Plans) Notices() []*notice.Notice { return plan.Notices(plans.scopes()...) }

// Notices implements Result.
func (frontiers Frontiers) Notices() []*notice.Notice { return plan.Notices(frontiers.scopes()...) }

// Verdicts implements Result.
func (plans Plans) Verdicts() []string {
	return each(plans, func(p *plan.Plan) string { return p.Titled(words.Summary(p)) })
}

// Verdicts implements Result.
func (frontiers Frontiers) Verdicts() []string {
	return each(frontiers, func(f *plan.Frontier) string { return f.Titled(words.FrontierVerdict(f)) })
}

// Write implements Result.
func (plans Plans) Write(w io.Writer, format Format, options Options) error {
	return write(w, format, options, map[Format]writer{
		Table: plans.text, JSON: plans.json, CSV: plans.csv, XLSX: plans.xlsx, SVG: plans.svg, HTML: plans.html,
		Worklist: plans.worklist, Fragment: plans.fragment,
	})
}

// Write implements Result.
func (frontiers Frontiers) Write(w io.Writer, format Format, options Options) error {
	return write(w, format, options, map[Format]writer{
		Table: frontiers.text, JSON: frontiers.json, CSV: frontiers.csv, SVG: frontiers.svg, Fragment: frontiers.fragment,
	})
}

// A writer need not check its writes: the buffer keeps the first error for Flush.
type writer func(w *bufio.Writer, options Options) error

func write(w io.Writer, format Format, options Options, writers map[Format]writer) error {
	if writers[format] == nil {
		return notice.Setting("format", string(format), "a format of this result")
	}
	buffer := bufio.NewWriterSize(w, 64<<10)
	if err := writers[format](buffer, options); err != nil {
		return err
	}
	return buffer.Flush()
}

func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
