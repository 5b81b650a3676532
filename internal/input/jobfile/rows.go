package jobfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A selection is a sheet with the rows that are jobs.
type selection struct {
	sheet
	numbers *numberReader
	all     []int32 // of every machine, as evidence
	planned []int32 // those that the user asked for
}

// pickRows finds the jobs among a sheet's rows, and keeps those that were asked
// for. It returns what it has, also when it fails.
func pickRows(found sheet, set *settings, log *notes) (s selection, err error) {
	if err := found.workOutFormulas(set, log); err != nil {
		return selection{sheet: found}, err
	}
	s = selection{sheet: found, numbers: newNumberReader(found, set)}
	if s.all, err = s.jobRows(log); err != nil {
		return s, err
	}
	if err := s.Refused(s.all, among(s.filteredColumns(set))); err != nil {
		return s, err
	}
	if s.planned, err = s.filter(slices.Clone(s.all), set.Where, log); err != nil {
		return s, err
	}
	if err := s.Refused(s.planned, among(s.neededColumns())); err != nil {
		return s, err
	}
	if most := cmp.Or(set.MaxJobs, MaxJobs); len(s.planned) > most {
		return s, notice.New("The file has %s, but ksum plans at most %s here. Split it.", notice.Count(len(s.planned), "job"), notice.Number(most))
	}
	return s, nil
}

// jobRows lists the rows that are jobs, and says which others it left out.
func (s *selection) jobRows(log *notes) ([]int32, error) {
	t, c := s.Table, &s.columns
	rows := make([]int32, 0, t.Rows()-s.first)
	var totals, others []string
	lastTotal := -2
	for row := s.first; row < t.Rows(); row++ {
		duration, due := t.Cell(row, c[column.Duration]).Text, t.Cell(row, c[s.dueRole()]).Text
		switch {
		case duration == "" && firstText(t, row) == "": // formulas that are waiting for a job
		case duration == s.header.Names[c[column.Duration]] && due == s.header.Names[c[s.dueRole()]]: // the header again, after a page break
		case len(duration) > 1 && strings.Trim(duration, "-=:+ ") == "" && strings.Trim(due, "-=:+ ") == "": // a ruled line
		case s.isTotal(row, rows, lastTotal == row-1):
			lastTotal = row
			totals = append(totals, strconv.Itoa(t.Line(row)))
		case s.isRemark(row):
			others = append(others, strconv.Itoa(t.Line(row))+" ("+notice.Quote(firstText(t, row))+")")
		case t.Width(row) > len(s.header.Names) && t.Separator != 0 && s.overflows(row):
			return nil, notice.New("In %s there are more cells than the header has names: %s is one too many. Put quotes around any cell that holds the separator, or name the column.",
				t.Place(row, -1), notice.Quote(t.Cell(row, t.Width(row)-1).Text))
		default:
			rows = append(rows, int32(row))
		}
	}
	if len(totals) > 0 {
		log.add(notice.New("Left out as a total: row %s.", notice.List(totals)))
	}
	if len(others) > 0 {
		log.add(notice.New("Left out for having no duration and no due date: row %s.", notice.List(others)))
	}
	if len(rows) == 0 {
		return nil, notice.New("The file has a header but no jobs under it. Add a row for each job.")
	}
	return rows, nil
}

func firstText(t *table.Table, row int) string {
	for column := range t.Width(row) {
		if text := t.Cell(row, column).Text; text != "" {
			return text
		}
	}
	return ""
}

// overflows reports whether a row's extra cells may have pushed others out of
// their columns, as an unquoted 1,5 does. A remark at the side does not.
func (s *sheet) overflows(row int) bool {
	t, c := s.Table, &s.columns
	extra := t.Cell(row, len(s.header.Names)).Text
	needed := max(c[column.Duration], c[s.dueRole()], c[column.Setup])
	return t.Separator == ' ' || extra != "" && (needed < len(s.header.Names)-1 || strings.ContainsAny(extra, "0123456789"))
}

// isRemark recognises a note, a comment or a subheading among the jobs.
func (s *sheet) isRemark(row int) bool {
	t, c := s.Table, &s.columns
	duration, due := t.Cell(row, c[column.Duration]).Text, t.Cell(row, c[s.dueRole()]).Text
	if cell.IsBlank(duration) && cell.IsBlank(due) {
		return true
	}
	first := firstText(t, row)
	isProse := t.Width(row) == 1 && !strings.ContainsAny(first[:1], "0123456789-+.") && strings.Contains(first, " ")
	// An order may be called #12, so a comment must not look like a job as well.
	isComment := strings.HasPrefix(first, "#") && first != duration && !strings.ContainsAny(duration, "0123456789")
	return isProse || isComment && (len(first) == 1 || first[1] == ' ') || t.Separator == ' ' && first == "#"
}

// machines lists the different values in the machine column.
func (s *selection) machines() []string {
	if s.columns[column.Machine] < 0 {
		return nil
	}
	return s.values(s.all, s.columns[column.Machine])
}
