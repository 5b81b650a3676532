package jobfile

import (
	"cmp"
	"slices"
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

	done []int32 // those of all that are marked so

	leftOut []omission // with planned and faults, these are all the rows under the header
	faults  []fault    // of rows that could not be picked

	// compared are the columns of dates that conditions have read.
	compared            []*dateColumn
	comparedNeedContext bool
}

// pickRows finds the jobs among a sheet's rows, and keeps those that were asked
// for. It returns what it has, also when it fails.
func pickRows(found sheet, set *settings, log *notes) (s selection, err error) {
	s = selection{sheet: found, numbers: newNumberReader(found, set)}
	if err := s.workOutFormulas(set, log); err != nil {
		return s, err
	}
	if s.findJobs(); len(s.all) == 0 {
		return s, cmp.Or(refuseFaults(s.faults, false), error(notice.New("The file has a header but no jobs under it. Add a row for each job.")))
	}
	if err := s.Refused(s.all, among(s.filteredColumns(set))); err != nil {
		return s, err
	}
	s.planned = slices.Clone(s.all)
	if err := s.leaveOutDone(); err != nil {
		return s, err
	}
	if err := s.filter(set, log); err != nil {
		return s, err
	}
	if err := s.Refused(s.planned, among(s.neededColumns())); err != nil {
		return s, err
	}
	if err := s.keepUnique(set); err != nil {
		return s, err
	}
	if most := cmp.Or(set.MaxJobs, MaxJobs); len(s.planned) > most {
		return s, notice.New("The file has %s, but ksum plans at most %s here. Split it.", notice.Count(len(s.planned), "job"), notice.Number(most)).PastLimit()
	}
	return s, nil
}

// findJobs tells the rows that are jobs from the others, and returns those that are totals.
func (s *selection) findJobs() (totals []int32) {
	t, workAt, dueAt := s.Table, s.columns[s.workRole()], s.columns[s.dueRole()]
	s.all = make([]int32, 0, t.Rows()-s.first)
	var remarks, headers, lines []int32
	lastTotal, wasTotal := -2, s.totalsInFile()
	for row := s.first; row < t.Rows(); row++ {
		work, due := t.Cell(row, workAt).Text, t.Cell(row, dueAt).Text
		switch {
		case work == "" && firstText(t, row) == "": // formulas that are waiting for a job
		case work == s.header.Names[workAt] && due == s.header.Names[dueAt]: // after a page break
			headers = append(headers, int32(row))
		case len(work) > 1 && strings.Trim(work, "-=:+ ") == "" && strings.Trim(due, "-=:+ ") == "":
			lines = append(lines, int32(row))
		case wasTotal[t.Line(row)] || s.isTotal(row, s.all, lastTotal == row-1):
			lastTotal, totals = row, append(totals, int32(row))
		case s.isRemark(row):
			remarks = append(remarks, int32(row))
		case t.Width(row) > len(s.header.Names) && t.Separator != 0 && s.overflows(row):
			s.faults = addFault(s.faults, row, s.about(row, len(s.header.Names)-1, notice.New("In %s there are more cells than the header has names: %s is one too many. Put quotes around any cell that holds the separator, or name the column.",
				t.Place(row, -1), notice.Quote(t.Cell(row, t.Width(row)-1).Text))))
		default:
			s.all = append(s.all, int32(row))
		}
	}
	s.leaveOut(omission{reason: "as a total", rows: totals}, omission{reason: "for having no " + s.workRole().Spec().Noun + " and no due date", rows: remarks, quoted: true},
		omission{reason: "as the header again", rows: headers}, omission{reason: "as a ruled line", rows: lines, obvious: true})
	return totals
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
	needed := max(c[column.Duration], c[column.Quantity], c[column.Rate], c[s.dueRole()], c[column.Setup])
	return t.Separator == ' ' || extra != "" && (needed < len(s.header.Names)-1 || strings.ContainsAny(extra, "0123456789"))
}

// isRemark recognises a note, a comment or a subheading among the jobs.
func (s *sheet) isRemark(row int) bool {
	t, c := s.Table, &s.columns
	duration, due := t.Cell(row, c[s.workRole()]).Text, t.Cell(row, c[s.dueRole()]).Text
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
