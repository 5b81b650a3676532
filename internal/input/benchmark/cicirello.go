package benchmark

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// In Cicirello's instances each job is a family, and the machine starts as after
// job −1. A workbook written from one has the setups on a sheet.
const CicirelloStart, CicirelloSheet = "-1", "Changeovers"

var cicirelloParts = []string{"Process Times:", "Weights:", "Duedates:", "Setup Times:"}

// line puts a row of a text file together again, whatever it was split at.
func line(t *table.Table, row int) string {
	return strings.Join(t.Texts(row), string(rune(t.Separator)))
}

func isCicirello(t *table.Table) bool {
	for row := range min(t.Rows()-1, sheet.TopRows) {
		if strings.HasPrefix(t.Cell(row, 0).Text, "Begin") && line(t, row) == "Begin Problem Specification" {
			return true
		}
	}
	return false
}

// cicirello reads an instance of weighted tardiness with a setup for each pair of jobs.
func cicirello(t *table.Table) (form Form, err error) {
	var parts [4][]int // the rows under each title
	for row, part := 0, -1; row < t.Rows(); row++ {
		text := line(t, row)
		if title := slices.Index(cicirelloParts, text); title >= 0 || strings.HasPrefix(text, "End ") {
			part = title
		} else if part >= 0 {
			parts[part] = append(parts[part], row)
		}
	}
	n, setups := len(parts[0]), parts[3]
	if n == 0 || len(parts[1]) != n || len(parts[2]) != n {
		return form, notice.New("The instance has %d process times, %d weights and %d due dates. It needs one of each for every job.", n, len(parts[1]), len(parts[2]))
	}
	// The setups from the start are where the jobs' numbers are written.
	fromStart := map[string]int{}
	for _, row := range setups {
		if t.Width(row) != 3 {
			return form, notice.New("In %s there are %s. A setup needs two jobs and a time.", t.Place(row, -1), notice.Count(t.Width(row), "value"))
		}
		if t.Cell(row, 0).Text == CicirelloStart {
			fromStart[t.Cell(row, 1).Text] = row
		}
	}
	for job := range n {
		if _, given := fromStart[strconv.Itoa(job)]; !given {
			return form, notice.New("The instance has no setup from the start, %s, to job %d. Add it.", CicirelloStart, job)
		}
	}
	names := []string{"id", column.Family.Spec().Unasked, "p", column.Weight.Spec().Unasked, "d"}
	form, err = rearranged(t, names, n, func(job, field int) table.Origin {
		if field < 2 {
			return table.Origin{Row: fromStart[strconv.Itoa(job)], Column: 1}
		}
		return table.Origin{Row: parts[field-2][job]}
	})
	if err != nil {
		return form, err
	}
	form.Changeovers, err = t.Rearrange([]string{"from", "to", "time"}, len(setups), func(i, field int) table.Origin {
		return table.Origin{Row: setups[i], Column: field}
	})
	form.Changeovers.Name = CicirelloSheet
	return form, err
}
