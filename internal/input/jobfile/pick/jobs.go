package pick

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/ledger"
	"github.com/ksum/ksum/internal/notice"
)

// findJobs tells the rows that are jobs from the others, and returns those that are totals.
func (s *picker) findJobs() (totals []int32) {
	t, workAt, dueAt := s.Table, s.Columns[s.WorkRole()], s.Columns[s.DueRole()]
	s.All = make([]int32, 0, t.Rows()-s.First)
	var remarks, headers, lines []int32
	lastTotal, wasTotal := -2, s.totalsInFile()
	for row := s.First; row < t.Rows(); row++ {
		work, due := t.Cell(row, workAt).Text, t.Cell(row, dueAt).Text
		switch {
		case work == "" && s.FirstText(row) == "": // formulas that are waiting for a job
		case (work == s.Header.Names[workAt] || s.Parts.Step != nil) && due == s.Header.Names[dueAt]: // after a page break
			headers = append(headers, int32(row))
		case len(work) > 1 && strings.Trim(work, "-=:+ ") == "" && strings.Trim(due, "-=:+ ") == "":
			lines = append(lines, int32(row))
		case wasTotal[t.Line(row)] || s.isTotal(row, s.All, lastTotal == row-1):
			lastTotal, totals = row, append(totals, int32(row))
		case s.isRemark(row):
			remarks = append(remarks, int32(row))
		case t.Width(row) > len(s.Header.Names) && t.Separator != 0 && s.overflows(row):
			s.Ledger.Faults.Add(row, s.About(row, len(s.Header.Names)-1, notice.New("In %s there are more cells than the header has names: %s is one too many. Put quotes around any cell that holds the separator, or name the column.",
				t.Place(row, -1), notice.Quote(t.Cell(row, t.Width(row)-1).Text))))
		default:
			s.All = append(s.All, int32(row))
		}
	}
	s.Ledger.LeaveOut(ledger.Omission{Reason: "as a total", Rows: totals}, ledger.Omission{Reason: "for having no " + s.WorkRole().Spec().Noun + " and no due date", Rows: remarks, Quoted: true},
		ledger.Omission{Reason: "as the header again", Rows: headers}, ledger.Omission{Reason: "as a ruled line", Rows: lines, Obvious: true})
	return totals
}

// overflows reports whether a row's extra cells may have pushed others out of
// their columns, as an unquoted 1,5 does. A remark at the side does not.
func (s *picker) overflows(row int) bool {
	t, c := s.Table, &s.Columns
	extra := t.Cell(row, len(s.Header.Names)).Text
	needed := max(c[column.Duration], c[column.Quantity], c[column.Rate], c[s.DueRole()], c[column.Setup])
	return t.Separator == ' ' || extra != "" && (needed < len(s.Header.Names)-1 || strings.ContainsAny(extra, "0123456789"))
}

// isRemark recognises a note, a comment or a subheading among the jobs.
func (s *picker) isRemark(row int) bool {
	t, c := s.Table, &s.Columns
	duration, due := t.Cell(row, c[s.WorkRole()]).Text, t.Cell(row, c[s.DueRole()]).Text
	if cell.IsBlank(duration) && cell.IsBlank(due) {
		return !s.isStep(row)
	}
	first := s.FirstText(row)
	isProse := t.Width(row) == 1 && !strings.ContainsAny(first[:1], "0123456789-+.") && strings.Contains(first, " ")
	// An order may be called #12, so a comment must not look like a job as well.
	isComment := strings.HasPrefix(first, "#") && first != duration && !strings.ContainsAny(duration, "0123456789")
	return isProse || isComment && (len(first) == 1 || first[1] == ' ') || t.Separator == ' ' && first == "#"
}

// isStep recognises a row of a whole shop by its machine, or by the key of its routing or
// times. Its due date may be on another row, so without a time it is a bad one and no remark.
func (s *picker) isStep(row int) bool {
	hasKey := s.Parts.Step != nil && s.Key(row, s.Joined.Keys) != ""
	return s.Width(row) > 1 && (hasKey || s.TextOf(row, column.RunsOn) != "")
}

var totalWords = cell.WordSet(`total, totals, sum, subtotal, grand, summe, gesamt, gesamtsumme, gesamtergebnis,
		ergebnis, zwischensumme, suma, soma, totales, somme, totaux, totale, general, geral, 合计, 总计,
		average, mean, mittelwert, durchschnitt, promedio, média, moyenne`)

// sumTolerance is the share of a total by which its parts may miss it.
const sumTolerance = 1e-6

// isTotal recognises a row that sums up those above it. A job may be called
// Total, and a customer Total Energies, so the label alone is not enough.
func (s *picker) isTotal(row int, above []int32, afterTotal bool) bool {
	t, c := s.Table, &s.Columns
	undated, last := cell.IsBlank(t.Cell(row, c[s.DueRole()]).Text), s.Parts.OrderOf(int32(row)) >= s.Parts.OrderOf(int32(t.Rows()-1))-2
	if !undated && !last && !afterTotal {
		return false
	}
	label := s.FirstText(row)
	words := column.Words(label[:min(len(label), cell.LongestLabel)])
	mentions := slices.ContainsFunc(words, func(word string) bool { return totalWords[word] })
	saysOnly := mentions && !slices.ContainsFunc(words, func(word string) bool { return !totalWords[word] && cell.Unit(word) == 0 })
	switch unnamed := c[column.ID] < 0 || t.Cell(row, c[column.ID]).Text == ""; {
	case saysOnly && (undated || afterTotal || t.Cell(row, c[s.WorkRole()]).Text == ""):
		return true
	case saysOnly, mentions && undated, last && undated && unnamed && len(above) > 1:
		return s.sumsUp(row, above, mentions)
	}
	return false
}

// sumsUp reports whether a row's duration is the sum of all those above it, or,
// for a subtotal, of the last few.
func (s *picker) sumsUp(row int, above []int32, subtotal bool) bool {
	at, seconds := s.Columns[s.WorkRole()], cell.NewScaler(cell.Hour, 1)
	size := func(row int) float64 {
		a, _, _ := s.numbers.Length(s.Cell(row, at), at, false)
		return seconds.Size(a)
	}
	total := size(row)
	rest := total
	for i, job := range slices.Backward(above) {
		if from := s.Parts.TimeColumn; from == nil || from[job] == from[row] { // each of several columns has its own sum
			rest -= size(int(job))
		}
		if rest < sumTolerance*total && (subtotal || i == 0) {
			return rest > -sumTolerance*total
		}
	}
	return false
}

// totalsInFile finds the totals before the edits, after which their sums no longer give them away.
func (s *picker) totalsInFile() map[int]bool {
	if s.Unedited == nil {
		return nil
	}
	before, lines := picker{numbers: s.numbers}, map[int]bool{}
	before.Sheet = s.Sheet
	before.Table, before.Unedited = s.Unedited, nil
	for _, row := range before.findJobs() {
		line := before.Line(int(row))
		lines[line] = s.Edited[line] == nil
	}
	return lines
}
