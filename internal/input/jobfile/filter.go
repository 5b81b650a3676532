package jobfile

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// filter keeps the rows that meet the conditions. Conditions on one column are alternatives, and those on
// different columns must all hold.
func (s *sheet) filter(rows []int32, where []string, log *notes) ([]int32, error) {
	var columns []int
	wanted := map[int][]string{}
	for _, condition := range where {
		at, value, err := s.parseCondition(condition)
		if err != nil {
			return nil, err
		}
		if wanted[at] == nil {
			columns = append(columns, at)
		}
		wanted[at] = append(wanted[at], value)
	}
	before := len(rows)
	for _, at := range columns {
		present := s.values(rows, at)
		for _, value := range wanted[at] {
			if !slices.ContainsFunc(present, func(text string) bool { return sameValue(text, value) }) {
				return nil, notice.New("No job has %s under %s. The values there are %s.",
					notice.Quote(value), notice.Quote(s.header.Names[at]), notice.QuoteList(present)).Use("where", "with one of those")
			}
		}
		rows = slices.DeleteFunc(rows, func(row int32) bool {
			text := s.Cell(int(row), at).Text
			return !slices.ContainsFunc(wanted[at], func(value string) bool { return sameValue(text, value) })
		})
	}
	if len(rows) < before {
		log.add(notice.New("Planned %s of the %s, those with %s.", notice.Number(len(rows)), notice.Count(before, "job"), notice.List(where)))
	}
	if machine := s.columns[column.Machine]; machine >= 0 && wanted[machine] == nil && s.columns[column.By] < 0 {
		if values := s.values(rows, machine); len(values) > 1 {
			name := s.header.Names[machine]
			n := notice.New("The column %s has several values (%s), but all jobs were planned on one machine.", notice.Quote(name), notice.QuoteList(values))
			log.add(n.UseTo("plan each on its own", "by", notice.Shell(name)+", or for one of them --where "+notice.Shell(name+"="+values[0])))
		}
	}
	return rows, nil
}

func (s *sheet) parseCondition(condition string) (at int, value string, err error) {
	name, value, _ := strings.Cut(condition, "=")
	at, err = s.header.Find("where", strings.TrimSpace(name))
	return at, strings.TrimSpace(value), err
}

// valueKey ignores case, and the .0 that some exports give whole numbers.
func valueKey(text string) string { return strings.ToLower(strings.TrimSuffix(text, ".0")) }

func sameValue(a, b string) bool { return valueKey(a) == valueKey(b) }
