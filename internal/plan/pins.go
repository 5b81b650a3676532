package plan

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// A idQueue is the jobs of one machine that have one id and are not pinned yet.
type idQueue struct {
	machine *Machine
	jobs    []int
}

// pin pins the jobs of some lists of ids. Each id stands, on every machine, for
// the first job with it that is not pinned yet.
func pin(machines []*Machine, lists []string) error {
	if len(lists) == 0 {
		return nil
	}
	queues := queuesOf(machines, lists)
	take := func(id string) bool {
		found, left := len(queues[id]) > 0, queues[id][:0]
		for _, q := range queues[id] {
			if q.machine.pinned = append(q.machine.pinned, q.jobs[0]); len(q.jobs) > 1 {
				left = append(left, idQueue{q.machine, q.jobs[1:]})
			}
		}
		queues[id] = left
		return found
	}
	gone, err := eachID(machines[0].Book, lists, take)
	noteOnAll(machines, gone)
	return err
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
		return notice.New("Kept in place, but not among the jobs that were planned: %s.", notice.List(gone)), nil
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
	return notice.New("Kept in place, but not among the jobs that were planned: row %s.", notice.List(rows))
}

// queuesOf finds the jobs of the ids that the lists may mean, in one pass.
func queuesOf(machines []*Machine, lists []string) map[string][]idQueue {
	queues := map[string][]idQueue{}
	for _, list := range lists {
		queues[list] = nil
		for id := range strings.SplitSeq(list, ",") {
			queues[strings.TrimSpace(id)] = nil
		}
	}
	for _, m := range machines {
		for j, job := range m.Jobs {
			own, wanted := queues[job.ID]
			if last := len(own) - 1; last >= 0 && own[last].machine == m {
				own[last].jobs = append(own[last].jobs, j)
			} else if wanted {
				queues[job.ID] = append(own, idQueue{m, []int{j}})
			}
		}
	}
	return queues
}
