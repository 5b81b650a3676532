// Package ledger accounts for the rows that are not planned: those left out for a
// reason, and those with bad cells.
package ledger

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// An error lists mostFaultsShown bad cells in words, and mostFaults for a program.
const mostFaultsShown, mostFaults = 20, 200

// A Ledger holds, with the planned rows, all the rows under the header.
type Ledger struct {
	Faults  Faults
	leftOut []Omission
}

// An Omission is the rows that are left out for one reason.
type Omission struct {
	Reason  string
	Rows    []int32
	Quoted  bool // whether to show what each begins with
	Obvious bool // not worth a notice of its own
	Chosen  bool // by the user, who needs no list of them
}

// LeaveOut records the omissions that have rows.
func (l *Ledger) LeaveOut(omissions ...Omission) {
	for _, o := range omissions {
		if len(o.Rows) > 0 {
			l.leftOut = append(l.leftOut, o)
		}
	}
}

// A Fault is a bad cell. Past the first few, only its row is kept.
type Fault struct {
	Row     int32
	problem *notice.Notice
}

// Faults are the bad cells of a table.
type Faults []Fault

// Add records a row's error.
func (faults *Faults) Add(row int, err error) {
	f := Fault{Row: int32(row)}
	if !faults.Overflow() {
		f.problem, _ = errors.AsType[*notice.Notice](err)
	}
	*faults = append(*faults, f)
}

// Overflow reports whether there are more than an error would list.
func (faults Faults) Overflow() bool { return len(faults) > mostFaults }

// IsQuestion tells a cell that a setting would make clear from one that is bad.
func IsQuestion(err error) bool {
	n, ok := errors.AsType[*notice.Notice](err)
	return !ok || n.Flag == "decimal" || n.Flag == "weights" || n.Flag == "day"
}

// Reject records faults, which are in the order of their rows, and returns the planned rows that are left.
func (l *Ledger) Reject(faults Faults, planned []int32) []int32 {
	l.Faults = slices.Concat(l.Faults, faults)
	slices.SortStableFunc(l.Faults, func(a, b Fault) int { return int(a.Row - b.Row) })
	return slices.DeleteFunc(slices.Clone(planned), func(row int32) bool {
		_, bad := slices.BinarySearchFunc(faults, row, func(f Fault, row int32) int { return int(f.Row - row) })
		return bad
	})
}

// described lists the first faults that have words.
func (faults Faults) described() (problems []*notice.Notice, cells []notice.Cell) {
	for _, f := range faults {
		if f.problem != nil && len(problems) < mostFaults {
			problems, cells = append(problems, f.problem), append(cells, f.problem.Cells...)
		}
	}
	return problems, cells
}

// Refuse is one error for all bad cells, or nil if there are none.
func (faults Faults) Refuse(offerSkip bool) error {
	problems, cells := faults.described()
	if len(problems) == 0 {
		return nil
	}
	n := *problems[0]
	n.Cells = cells
	if len(faults) > 1 {
		lines := []string{notice.Number(len(faults)) + " cells cannot be read:"}
		if faults.Overflow() {
			lines[0] = fmt.Sprintf("More than %d cells cannot be read:", mostFaults)
		}
		for _, problem := range problems[:min(len(problems), mostFaultsShown)] {
			lines = append(lines, "  "+problem.Text)
			if n.Hint == "" {
				n.Flag, n.Hint = problem.Flag, problem.Hint
			}
		}
		if len(faults) > mostFaultsShown {
			lines = append(lines, fmt.Sprintf("  These are the first %d.", mostFaultsShown))
		}
		n.Text = strings.Join(lines, "\n")
	}
	if offerSkip {
		n.Hint = strings.TrimSpace(n.Hint + " To plan the other rows, use --skip-bad-rows.")
	}
	return &n
}

// Account says what became of the rows under the header, unless all were planned.
func (l Ledger) Account(s *sheet.View) *notice.Notice {
	var bad []int32
	for _, f := range l.Faults {
		bad = append(bad, f.Row)
	}
	l.LeaveOut(Omission{Reason: "for a bad cell", Rows: slices.Compact(bad)})
	if !slices.ContainsFunc(l.leftOut, func(o Omission) bool { return !o.Obvious }) {
		return nil
	}
	rows, reasons := len(s.Planned), ""
	for _, o := range l.leftOut {
		rows += len(o.Rows)
		reasons += " Left out " + notice.Number(len(o.Rows)) + " " + o.Reason
		if !o.Chosen {
			reasons += ": " + s.ListRows(o.Rows, o.Quoted)
		}
		reasons += "."
	}
	n := notice.New("Planned %s of the %s.%s", notice.Number(len(s.Planned)), notice.Count(rows, "row"), reasons)
	if problems, cells := l.Faults.described(); len(problems) > 0 {
		n.Text, n.Cells = n.Text+" "+problems[0].Text, cells
		n.Offer("Mend them first", "skip-bad-rows", "false")
	}
	return n
}
