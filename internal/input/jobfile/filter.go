package jobfile

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// values lists a column's different values among the rows, as they first occur.
func (r *reader) values(rows []int32, column int) (values []string) {
	seen := map[string]bool{}
	for _, row := range rows {
		if text := r.book.Table.Cell(int(row), column).Text; !seen[valueKey(text)] {
			seen[valueKey(text)], values = true, append(values, text)
		}
	}
	return values
}

// filter applies Where. Conditions on one column are alternatives, and those on
// different columns must all hold.
func (r *reader) filter(rows []int32) ([]int32, error) {
	var columns []int
	wanted := map[int][]string{}
	for _, condition := range r.options.Where {
		name, value, _ := strings.Cut(condition, "=")
		column, err := r.header.find("where", strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		if wanted[column] == nil {
			columns = append(columns, column)
		}
		wanted[column] = append(wanted[column], strings.TrimSpace(value))
	}
	before := len(rows)
	for _, column := range columns {
		present := r.values(rows, column)
		for _, value := range wanted[column] {
			if !slices.ContainsFunc(present, func(text string) bool { return sameValue(text, value) }) {
				return nil, notice.New("No job has %s under %s. The values there are %s.",
					notice.Quote(value), notice.Quote(r.header.names[column]), notice.QuoteList(present)).Use("where", "with one of those")
			}
		}
		rows = slices.DeleteFunc(rows, func(row int32) bool {
			text := r.book.Table.Cell(int(row), column).Text
			return !slices.ContainsFunc(wanted[column], func(value string) bool { return sameValue(text, value) })
		})
	}
	if len(rows) < before {
		r.note(notice.New("Planned %s of the %s, those with %s.", notice.Number(len(rows)), notice.Count(before, "job"), notice.List(r.options.Where)))
	}
	if machine := r.book.Columns.Machine; machine >= 0 && wanted[machine] == nil && r.book.Columns.By < 0 {
		if values := r.values(rows, machine); len(values) > 1 {
			name := r.header.names[machine]
			n := notice.New("The column %s has several values (%s), but all jobs were planned on one machine.", notice.Quote(name), notice.QuoteList(values))
			r.note(n.UseTo("plan each on its own", "by", notice.Shell(name)+", or for one of them --where "+notice.Shell(name+"="+values[0])))
		}
	}
	return rows, nil
}

// valueKey ignores case, and the .0 that some exports give whole numbers.
func valueKey(text string) string { return strings.ToLower(strings.TrimSuffix(text, ".0")) }

func sameValue(a, b string) bool { return valueKey(a) == valueKey(b) }
