// Package benchmark reads the forms in which the field publishes its instances,
// and gives each as an ordinary table of jobs. Messages still point into the file.
package benchmark

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A Form is an instance as tables.
type Form struct {
	Jobs        sheet.Sheet
	Changeovers *table.Table // or nil
}

// Titled reads the forms that say what they are: Cicirello's and LEKIN's. It
// reports whether the table is of one.
func Titled(ctx context.Context, t *table.Table, log *sheet.Log) (form Form, ok bool, err error) {
	switch {
	case isCicirello(t):
		form, err = cicirello(t)
	case isLekin(t):
		form, err = lekin(ctx, t, log)
	default:
		return form, false, nil
	}
	return form, true, err
}

// byField names the rows of the forms that have one for each field, by their number.
var byField = map[int][]string{2: {"p", "d"}, 3: {"p", "w", "d"}}

// Counted reads the forms that begin with the number of jobs: then
// comes "p d" or "p d w" for each job, or a row of p and a row of d, or
// Geiger's rows of p, w and d.
func Counted(t *table.Table, log *sheet.Log) (form Form, ok bool, err error) {
	var rows []int
	for row := range t.Rows() {
		first := t.Cell(row, 0).Text
		isTitle := len(rows) == 0 && row < sheet.MostTitles && !cell.IsNumber(first)
		isComment := strings.HasPrefix(first, "#") && !cell.IsNumber(t.Cell(row, 1).Text) || first == "#"
		if !isTitle && !isComment && !strings.Contains(first, "=") && t.Cell(row, 1).Text != "=" {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 || t.Width(rows[0]) != 1 {
		return form, false, nil
	}
	declared := t.Cell(rows[0], 0).Text
	if strings.Trim(declared, "0123456789") != "" {
		return form, false, nil
	}
	n, err := strconv.Atoi(declared)
	if err != nil || n > sheet.MaxJobs {
		return form, true, notice.New("The first row declares %s jobs, but ksum reads at most %s. Correct the count.", notice.Short(declared, 30), notice.Number(sheet.MaxJobs)).PastLimit()
	}
	rows = rows[1:]
	names := []string{"p", "d", "w"}
	origin := func(job, field int) table.Origin { return table.Origin{Row: rows[job], Column: field} }
	switch {
	case len(rows) == n && n > 0:
		width := min(3, max(2, t.Width(rows[0])))
		for _, row := range rows {
			if t.Width(row) != width {
				return form, true, notice.New("In %s there are %s, not %d. After the number of jobs, each row needs a duration and a due date, and may have a weight.",
					t.Place(row, -1), notice.Count(t.Width(row), "value"), width)
			}
		}
		names = names[:width]
		if n == width {
			log.Add(notice.New("Each row after the count was read as one job: duration, then due date%s.", map[int]string{3: ", then weight"}[width]))
		}
	// Three short rows may as well be three jobs under a wrong count.
	case (len(rows) == 2 || len(rows) == 3 && n > 3) && !slices.ContainsFunc(rows, func(row int) bool { return t.Width(row) != n }):
		names = byField[len(rows)]
		origin = func(job, field int) table.Origin { return table.Origin{Row: rows[field], Column: job} }
	case len(rows) == 2 && max(t.Width(rows[0]), t.Width(rows[1])) > 3:
		return form, true, notice.New("The first row declares %s, but %d durations and %d due dates follow. Correct the count or the rows.",
			notice.Count(n, "job"), t.Width(rows[0]), t.Width(rows[1]))
	case len(rows) == 3 && t.Width(rows[0]) > 3:
		return form, true, notice.New("The first row declares %s, but %d durations, %d weights and %d due dates follow. Correct the count or the rows.",
			notice.Count(n, "job"), t.Width(rows[0]), t.Width(rows[1]), t.Width(rows[2]))
	default:
		return form, true, notice.New("The first row declares %s, but the file goes on for %s. Correct the count or the rows.", notice.Count(n, "job"), notice.Count(len(rows), "row"))
	}
	form, err = rearranged(t, names, n, origin)
	return form, true, err
}

func rearranged(t *table.Table, names []string, jobs int, origin func(job, field int) table.Origin) (Form, error) {
	upright, err := t.Rearrange(names, jobs, origin)
	return Form{Jobs: sheet.New(upright, names, 1)}, err
}

// ORLibrary reads one instance of an OR-Library wt file. That is a bare stream
// of numbers: n durations, n weights and n due dates for each instance in turn.
// asked is the instance's number from 1, or 0 for the first.
func ORLibrary(t *table.Table, n, asked int, log *sheet.Log) (Form, error) {
	instance := max(1, asked)
	var cells []table.Origin
	count := 0
	for row := range t.Rows() {
		for column := range t.Width(row) {
			if t.Cell(row, column).Text == "" {
				continue
			}
			if count/(3*n) == instance-1 {
				cells = append(cells, table.Origin{Row: row, Column: column})
			}
			count++
		}
	}
	if count%(3*n) != 0 {
		return Form{}, notice.New("The file has %s, which is not three for each of %d jobs in each instance.", notice.Count(count, "number"), n).Use("orlib", "with the number of jobs, such as 40 for wt40.txt")
	}
	instances := count / (3 * n)
	if instance > instances {
		return Form{}, notice.New("The file holds only %s.", notice.Count(instances, "instance")).Use("instance", "with a number from 1 to that")
	}
	if asked == 0 && instances > 1 {
		log.Add(notice.New("Read the first of %d instances.", instances).UseTo("read another", "instance", "NUMBER"))
	}
	return rearranged(t, byField[3], n, func(job, field int) table.Origin { return cells[field*n+job] })
}
