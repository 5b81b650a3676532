package advice

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/route"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// links are the orders that must wait for others, and do not.
type links struct {
	link, key int      // the columns of --after-column and --after-key, or −1
	examples  []string // as in "A before B"
}

// findLinks goes by a header for predecessors or components, whose cells name other rows.
func (a *adviser) findLinks() links {
	if a.Columns[column.After] >= 0 {
		return links{link: -1, key: -1, examples: a.Elsewhere}
	}
	id := a.Columns[column.ID]
	for _, at := range a.unusedLike(column.After) {
		if examples := a.linksBy(at, id); len(examples) > 0 {
			return links{at, -1, examples}
		}
	}
	best := links{link: -1, key: -1}
	const mostColumns = 100
	for _, at := range a.unusedLike(column.Component) {
		if !a.holdsNames(at) {
			continue
		}
		for key, heading := range a.Header.Headings[:min(len(a.Header.Headings), mostColumns)] {
			if heading.Suggests(column.Component) || a.Measures(key) {
				continue
			}
			if examples := a.linksBy(at, key); len(examples) > len(best.examples) {
				best = links{at, key, examples}
			}
		}
	}
	if best.key == id {
		best.key = -1
	}
	return best
}

// holdsNames tells names and long numbers from counts, which any two columns share by chance.
func (a *adviser) holdsNames(at int) bool {
	const shortestNumber = 4
	return !slices.ContainsFunc(a.profiles[at].Distinct, func(text string) bool { return cell.IsNumber(text) && len(text) < shortestNumber })
}

// linksBy lists the orders that name another in one column, by what that has in a second.
func (a *adviser) linksBy(link, key int) (examples []string) {
	rows, makers := a.evidence(), map[string]int32{}
	for _, row := range slices.Backward(rows) {
		if key == a.Columns[column.ID] {
			makers[cell.Key(a.ID(row))] = row
		} else {
			makers[cell.Key(a.Cell(int(row), key).Text)] = row
		}
	}
	listed := map[string]bool{}
	for _, row := range rows {
		for _, item := range cell.Items(a.Cell(int(row), link).Text) {
			maker, found := makers[cell.Key(item)]
			if asProject, _, ok := route.ParseLink(item, sheet.Format{}); !found && ok {
				maker, found = makers[cell.Key(asProject.ID)]
			}
			if !found || cell.IsBlank(item) || a.ID(maker) == a.ID(row) {
				continue
			}
			if example := a.ID(maker) + " before " + a.ID(row); !listed[example] {
				listed[example], examples = true, append(examples, example)
			}
		}
	}
	return examples
}

// onPredecessors knows them by their cells alone, which name other jobs.
func (a *adviser) onPredecessors(at int) *notice.Notice {
	p := a.profiles[at]
	// Some job comes first, and without blanks any small numbers would pass.
	if a.Columns[column.After] >= 0 || a.Columns[column.ID] < 0 || p.Filled == p.Rows || a.Header.Headings[at].Like != column.None {
		return nil
	}
	if len(a.linksBy(at, a.Columns[column.ID])) == 0 {
		return nil
	}
	return a.offer(column.After, at, false)
}
