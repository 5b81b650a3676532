package plan

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// pin pins the jobs of some lists of ids. Each id stands, on every machine, for
// the first job with it that is not pinned yet.
func pin(machines []*Machine, lists []string) error {
	if len(lists) == 0 {
		return nil
	}
	book := machines[0].Book
	ids, isPinned := newIDIndex[jobfile.Place](lists), map[jobfile.Place]bool{}
	for g, m := range machines {
		for j, job := range m.Jobs {
			ids.add(job.ID, jobfile.Place{Group: g, Job: j})
		}
	}
	take := func(id string) bool {
		last := -1 // the machine that has had its turn
		for _, at := range ids.find(id) {
			if m := machines[at.Group]; at.Group != last && !isPinned[at] {
				m.pinned, isPinned[at], last = append(m.pinned, at.Job), true, at.Group
			}
		}
		return last >= 0
	}
	gone, err := eachID(book, lists, take)
	noteOnAll(machines, gone)
	return err
}

// hold puts the running jobs before those that were pinned by name, and the previous plan's behind them.
func (r *Request) hold(machines []*Machine) {
	running, behind := r.holds(machines[0].Book)
	if len(running)+len(behind) == 0 {
		return
	}
	turns := slices.Clone(running)
	for g, m := range machines {
		for _, j := range m.pinned {
			turns = append(turns, jobfile.Turn{Place: jobfile.Place{Group: g, Job: j}})
		}
		m.pinned = nil
	}
	for _, t := range eachOnce(append(turns, behind...)) {
		machines[t.Group].pinned = append(machines[t.Group].pinned, t.Job)
	}
}

// holds lists the steps that run before those that are pinned by name, and after them.
func (r *Request) holds(book *jobfile.Book) (running, behind []jobfile.Turn) {
	if r.thawed {
		return book.Holds.Running, book.Holds.Pinned
	}
	return book.Holds.Running, slices.Concat(book.Holds.Pinned, book.Holds.Frozen)
}

// eachOnce keeps each step's first turn.
func eachOnce(turns []jobfile.Turn) []jobfile.Turn {
	return distinctBy(turns, func(t jobfile.Turn) jobfile.Turn { return jobfile.Turn{Place: t.Place, Step: t.Step} })
}

// distinctBy keeps the first of the items with one key.
func distinctBy[T any, K comparable](items []T, key func(T) K) []T {
	seen := map[K]bool{}
	return slices.DeleteFunc(items, func(item T) bool {
		isRepeat := seen[key(item)]
		seen[key(item)] = true
		return isRepeat
	})
}

func noteOnAll(machines []*Machine, n *notice.Notice) {
	for _, m := range machines {
		if n != nil {
			m.note(n)
		}
	}
}

// pinnedRows lists the rows that a setting or the file itself pins.
func (r *Request) pinnedRows(book *jobfile.Book) []string {
	return slices.Concat(r.FirstRows, jobfile.RowList(book.Marks.Pinned))
}

// eachID hands the ids of some lists to take, which reports whether it found one. Those that
// a workbook names and no longer has get a note.
func eachID(book *jobfile.Book, lists []string, take func(id string) bool) (*notice.Notice, error) {
	var gone []string
	for _, list := range lists {
		// An id may hold a comma, so the whole is tried first.
		if take(list) {
			continue
		}
		for id := range strings.SplitSeq(list, ",") {
			if id = strings.TrimSpace(id); id != "" && !take(id) {
				gone = append(gone, id)
			}
		}
	}
	switch {
	case gone == nil:
		return nil, nil
	case book.IsOwn("first"):
		return notice.New("Pinned, but not among the jobs that were planned: %s.", notice.List(gone)), nil
	}
	return nil, notice.New("No job with the id %s is left to run first.", notice.Quote(gone[0])).Use("first", "with ids from the file, each once")
}

// pinRows pins the jobs of some lists of rows, each on its own machine.
func pinRows(machines []*Machine, lists []string) error {
	places, missing, err := machines[0].Book.FindRows("first-row", lists)
	byID := map[jobfile.Place]bool{}
	for g, m := range machines {
		for _, j := range m.pinned {
			byID[jobfile.Place{Group: g, Job: j}] = true
		}
	}
	for _, at := range places {
		if m := machines[at.Group]; !byID[at] {
			m.pinned = append(m.pinned, at.Job)
		}
	}
	if len(missing) > 0 {
		noteOnAll(machines, missingRowsNotice(missing))
	}
	return err
}

func missingRowsNotice(rows []string) *notice.Notice {
	return notice.New("Pinned, but not among the jobs that were planned: row %s.", notice.List(rows))
}

// An idIndex finds what has one of the ids that some lists may mean. Of ids that
// differ only in case or the like, the very spelling wins.
type idIndex[T any] struct{ spelled, alike map[string][]T }

func newIDIndex[T any](lists []string) idIndex[T] {
	x := idIndex[T]{map[string][]T{}, map[string][]T{}}
	for _, list := range lists {
		x.alike[cell.Key(list)] = nil
		for id := range strings.SplitSeq(list, ",") {
			x.alike[cell.Key(id)] = nil
		}
	}
	return x
}

func (x idIndex[T]) add(id string, item T) {
	key := cell.Key(id)
	if others, wanted := x.alike[key]; wanted {
		x.alike[key], x.spelled[id] = append(others, item), append(x.spelled[id], item)
	}
}

func (x idIndex[T]) find(id string) []T {
	if items := x.spelled[id]; items != nil {
		return items
	}
	return x.alike[cell.Key(id)]
}

// spelling is an id as the book's jobs have it, the very spelling first.
func spelling(book *jobfile.Book, id string) string {
	ids := newIDIndex[string]([]string{id})
	for _, group := range book.Groups {
		for _, job := range group.Jobs {
			ids.add(job.ID, job.ID)
		}
	}
	if found := ids.find(id); found != nil {
		return found[0]
	}
	return id
}
