package jobfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// A directory finds the jobs that predecessors and promises name.
type directory struct {
	*selection
	groups []Group
	// places has every id of the file. Its planned jobs are listed by group, so
	// one that was left out has none.
	places map[string][]Place
	// partial says that the file is a plan written with --where or the like, which
	// lacks the jobs that were left out then.
	partial bool
}

// idKey ignores the .0 that some exports give whole numbers.
func idKey(id string) string { return strings.TrimSuffix(id, ".0") }

func newDirectory(groups []Group, s *selection, set *settings) *directory {
	from, to := s.header.EarlierPlan(&s.columns)
	d := &directory{s, groups, make(map[string][]Place, len(s.all)), from < to && (len(set.Where)+len(set.Unique) > 0 || set.SkipBadRows)}
	for _, row := range s.all {
		d.places[idKey(s.id(row))] = nil
	}
	for g, group := range groups {
		for j, job := range group.Jobs {
			d.places[idKey(job.ID)] = append(d.places[idKey(job.ID)], Place{g, j})
		}
	}
	return d
}

// split lists the ids in a text. An id may hold a comma, so the whole is tried first.
func (d *directory) split(text string) (ids []string) {
	if _, known := d.places[idKey(text)]; known {
		return []string{text}
	}
	if cell.IsBlank(text) {
		return nil
	}
	for id := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
		if id = strings.TrimSpace(id); id != "" {
			ids = append(ids, id)
		}
	}
	return ids
}

func (d *directory) find(id string) (places []Place, known bool) {
	places, known = d.places[idKey(id)]
	return places, known || d.partial
}

// keepPromises makes deadlines of the due dates of all jobs with the listed ids.
func (d *directory) keepPromises(lists []string, log *notes) error {
	var leftOut []string
	for _, list := range lists {
		for _, id := range d.split(list) {
			places, known := d.find(id)
			if !known {
				return notice.New("No job has the promised id %s.", notice.Quote(id)).Use("promise", "with ids from the file")
			}
			if len(places) == 0 {
				leftOut = append(leftOut, id)
			}
			if err := d.promise(places, "promise"); err != nil {
				return err
			}
		}
	}
	if len(leftOut) > 0 {
		log.add(notice.New("Promised, but not among the jobs that were planned: %s.", notice.List(leftOut)))
	}
	return nil
}

func (d *directory) promise(places []Place, flag string) error {
	for _, at := range places {
		job, rule := &d.groups[at.Group].Jobs[at.Job], &d.groups[at.Group].Rules[at.Job]
		if !job.HasDue {
			return notice.New("%s in %s has no due date to promise.", notice.Quote(job.ID), d.Place(int(job.Row), -1)).Use(flag, "without it, or give it a due date")
		}
		if rule.Promised = true; !rule.Deadline.Given || job.Due < rule.Deadline.Ticks {
			rule.Deadline = job.DueMoment()
		}
	}
	return nil
}

// linkPredecessors gives each job those on its own machine, and says which others there are.
func (d *directory) linkPredecessors(log *notes) error {
	var done, elsewhere []string
	var after []int
	for g, group := range d.groups {
		for j, job := range group.Jobs {
			after = after[:0]
			for _, id := range d.split(d.text(int(job.Row), column.After)) {
				switch near, far, err := d.predecessor(id, Place{g, j}); {
				case err != nil:
					return err
				case near >= 0:
					after = append(after, near)
				case far:
					elsewhere = append(elsewhere, id+" before "+job.ID)
				default:
					done = append(done, id+" before "+job.ID)
				}
			}
			if len(after) > 0 {
				slices.Sort(after)
				group.Rules[j].After = slices.Clone(slices.Compact(after))
			}
		}
	}
	if len(done) > 0 {
		log.add(notice.New("A predecessor that is not among the planned jobs was taken as done: %s.", notice.List(done)))
	}
	if len(elsewhere) > 0 {
		log.add(notice.New("Not enforced, because the predecessor is on another machine: %s.", notice.List(elsewhere)))
	}
	return nil
}

// predecessor finds the job of an id on another job's machine, or −1 and whether it is on another.
func (d *directory) predecessor(id string, of Place) (near int, far bool, err error) {
	jobs := d.groups[of.Group].Jobs
	refuse := func(problem string) error {
		return d.cellError(int(jobs[of.Job].Row), d.columns[column.After], "names "+notice.Quote(id)+", "+problem)
	}
	places, known := d.find(id)
	if !known {
		return -1, false, refuse("but no job has that id. Correct it, or remove it if that job is done")
	}
	byGroup := func(p Place, group int) int { return p.Group - group }
	from, _ := slices.BinarySearchFunc(places, of.Group, byGroup)
	to, _ := slices.BinarySearchFunc(places, of.Group+1, byGroup)
	switch here := places[from:to]; len(here) {
	case 0:
		return -1, len(places) > 0, nil
	case 1:
		return here[0].Job, false, nil
	default:
		return -1, false, refuse(fmt.Sprintf("which is the id of both %s and %s. Give each job its own id",
			d.Place(int(jobs[here[0].Job].Row), -1), d.Place(int(jobs[here[1].Job].Row), -1)))
	}
}
