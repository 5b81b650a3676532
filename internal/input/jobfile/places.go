package jobfile

import (
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// A Place is where a job is among a book's groups.
type Place struct{ Group, Job int }

// FindRows finds the jobs of a setting's lists of rows, such as 7,2-4, in that
// order and each once. It also lists the rows that are not among the jobs.
func (b *Book) FindRows(flag string, lists []string) (places []Place, missing []string, err error) {
	if !hasRows(lists) {
		return nil, nil, nil
	}
	return b.findRowsIn(b.placesByLine(), flag, lists)
}

func (b *Book) placesByLine() map[int]Place {
	byLine := map[int]Place{}
	for g, group := range b.Groups {
		for j, job := range group.Jobs {
			byLine[b.RowNumber(job)] = Place{g, j}
		}
	}
	if b.Shop != nil { // any row of an order stands for it
		for o, steps := range b.Shop.Steps {
			for i := range steps {
				byLine[b.Table.Line(int(steps[i].Row))] = Place{Job: o}
			}
		}
	}
	return byLine
}

func (b *Book) findRowsIn(byLine map[int]Place, flag string, lists []string) (places []Place, missing []string, err error) {
	lines, err := b.rowNumbers(flag, lists)
	if err != nil {
		return nil, nil, err
	}
	for _, line := range lines {
		if at, planned := byLine[line]; planned {
			places = append(places, at)
		} else {
			missing = append(missing, strconv.Itoa(line))
		}
	}
	return places, missing, nil
}

// rowNumbers lists the rows of the book's table that a setting names.
func (b *Book) rowNumbers(flag string, lists []string) ([]int, error) {
	return rowsIn(flag, lists, b.Table.LastLine(), b.Table.Rows())
}

// rowsIn lists each row once. None may be past last, and no range longer than longest.
func rowsIn(flag string, lists []string, last, longest int) (lines []int, err error) {
	taken := map[int]bool{}
	for _, item := range strings.FieldsFunc(strings.Join(lists, ","), func(r rune) bool { return r == ',' || r == ' ' }) {
		ends := strings.SplitN(item, "-", 2)
		from, _ := strconv.Atoi(ends[0])
		to, _ := strconv.Atoi(ends[len(ends)-1])
		if from < 1 || to < from || to > last || to-from >= longest {
			return nil, notice.New("%s is not a row of the file, or a range of its rows. The last is row %d.", notice.Quote(item), last).Use(flag, "with numbers such as 7,2-4")
		}
		for line := from; line <= to; line++ {
			if !taken[line] {
				lines, taken[line] = append(lines, line), true
			}
		}
	}
	return lines, nil
}

func hasRows(lists []string) bool { return strings.Join(lists, "") != "" }
