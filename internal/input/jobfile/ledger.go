package jobfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// An error lists mostFaultsShown bad cells in words, and mostFaults for a program.
const mostFaultsShown, mostFaults = 20, 200

// An omission is the rows that are left out for one reason.
type omission struct {
	reason  string
	rows    []int32
	quoted  bool // whether to show what each begins with
	obvious bool // not worth a notice of its own
	chosen  bool // by the user, who needs no list of them
}

func (s *selection) leaveOut(omissions ...omission) {
	for _, o := range omissions {
		if len(o.rows) > 0 {
			s.leftOut = append(s.leftOut, o)
		}
	}
}

// A fault is a bad cell. Past the first few, only its row is kept.
type fault struct {
	row     int32
	problem *notice.Notice
}

func addFault(faults []fault, row int, err error) []fault {
	f := fault{row: int32(row)}
	if len(faults) <= mostFaults {
		f.problem, _ = errors.AsType[*notice.Notice](err)
	}
	return append(faults, f)
}

// isQuestion tells a cell that a setting would make clear from one that is bad.
func isQuestion(err error) bool {
	n, ok := errors.AsType[*notice.Notice](err)
	return !ok || n.Flag == "decimal" || n.Flag == "weights" || n.Flag == "day"
}

// without moves the rows with faults out of the plan.
func (s selection) without(faults []fault) selection {
	s.faults = slices.Concat(s.faults, faults)
	slices.SortStableFunc(s.faults, func(a, b fault) int { return int(a.row - b.row) })
	s.planned = slices.DeleteFunc(slices.Clone(s.planned), func(row int32) bool {
		_, bad := slices.BinarySearchFunc(faults, row, func(f fault, row int32) int { return int(f.row - row) })
		return bad
	})
	return s
}

// described lists the first faults that have words.
func described(faults []fault) (problems []*notice.Notice, cells []notice.Cell) {
	for _, f := range faults {
		if f.problem != nil && len(problems) < mostFaults {
			problems, cells = append(problems, f.problem), append(cells, f.problem.Cells...)
		}
	}
	return problems, cells
}

// refuseFaults is one error for all bad cells, or nil if there are none.
func refuseFaults(faults []fault, offerSkip bool) error {
	problems, cells := described(faults)
	if len(problems) == 0 {
		return nil
	}
	n := *problems[0]
	if n.Cells = cells; len(faults) > 1 {
		lines := []string{notice.Number(len(faults)) + " cells cannot be read:"}
		if len(faults) > mostFaults {
			lines[0] = fmt.Sprintf("More than %d cells cannot be read:", mostFaults)
		}
		for _, problem := range problems[:min(len(problems), mostFaultsShown)] {
			if lines = append(lines, "  "+problem.Text); n.Hint == "" {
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

// account says what became of the rows under the header, unless all were planned.
func (s *selection) account() []*notice.Notice {
	var bad []int32
	for _, f := range s.faults {
		bad = append(bad, f.row)
	}
	all := *s
	all.leaveOut(omission{reason: "for a bad cell", rows: slices.Compact(bad)})
	if !slices.ContainsFunc(all.leftOut, func(o omission) bool { return !o.obvious }) {
		return nil
	}
	rows, reasons := len(s.planned), ""
	for _, o := range all.leftOut {
		rows += len(o.rows)
		if reasons += " Left out " + notice.Number(len(o.rows)) + " " + o.reason; !o.chosen {
			reasons += ": " + s.listRows(o.rows, o.quoted)
		}
		reasons += "."
	}
	n := notice.New("Planned %s of the %s.%s", notice.Number(len(s.planned)), notice.Count(rows, "row"), reasons)
	if problems, cells := described(s.faults); len(problems) > 0 {
		n.Text, n.Cells = n.Text+" "+problems[0].Text, cells
		n.Offer("Mend them first", "skip-bad-rows", "false")
	}
	return []*notice.Notice{n}
}

// listRows names rows as the user numbers them.
func (s *sheet) listRows(rows []int32, quoted bool) string {
	const enough = 20 // more than a list shows
	names := make([]string, len(rows))
	for i, row := range rows[:min(len(rows), enough)] {
		if names[i] = strconv.Itoa(s.Line(int(row))); quoted {
			names[i] += " (" + notice.Quote(notice.Short(firstText(s.Table, int(row)), 40)) + ")"
		}
	}
	return map[bool]string{true: "row ", false: "rows "}[len(rows) == 1] + notice.List(names)
}
