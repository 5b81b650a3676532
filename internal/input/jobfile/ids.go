package jobfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/route"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// linkIDs adds the rules that name jobs: promises and predecessors. done are the rows marked so.
// whole is nil unless the jobs are a whole shop's orders.
func (b *Book) linkIDs(rows timedRows, whole *whole, done []int32, passed []passedPromise, o *Options, log *sheet.Log) (err error) {
	view := rows.view
	if view.Columns[column.After] < 0 && !o.hasPromises() && passed == nil {
		return nil
	}
	ids := newDirectory(b.Groups, view, whole, len(o.Where)+len(o.Unique) > 0 || o.SkipBadRows)
	ids.partial = ids.partial || o.headOnly
	b.promisedBy = map[int32]Moment{}
	p := promiser{b, ids, rows.promised, log}
	if err := cmp.Or(p.keepByID(o.Promise), p.keepByRow(o.PromiseRows)); err != nil {
		return err
	}
	p.carry(passed)
	b.StillAfter = ids.stillAfter(done)
	if whole != nil {
		return ids.linkOrders(whole.orders, b.Shop, log)
	}
	b.elsewhere, err = ids.linkPredecessors(log)
	return err
}

// A directory finds the jobs that predecessors and promises name.
type directory struct {
	*sheet.View
	groups []Group
	// places has every id of the file. Its planned jobs are listed by group, so
	// one that was left out has none.
	places map[string][]Place
	// partial says that the file is a plan written with --where or the like, which
	// lacks the jobs that were left out then.
	partial bool
	links   map[string]route.Link // in a whole shop
}

func newDirectory(groups []Group, s *sheet.View, whole *whole, leavesRowsOut bool) *directory {
	from, to := s.Header.EarlierPlan(&s.Columns)
	d := &directory{s, groups, make(map[string][]Place, len(s.All)), from < to && leavesRowsOut, nil}
	if whole != nil {
		d.links = whole.links.ByText
	}
	for _, row := range s.All {
		d.places[cell.Key(s.ID(row))] = nil
	}
	for g, group := range groups {
		for j, job := range group.Jobs {
			d.places[cell.Key(job.ID)] = append(d.places[cell.Key(job.ID)], Place{g, j})
		}
	}
	return d
}

// split lists the ids in a text. An id may hold a comma, so the whole is tried first.
func (d *directory) split(text string) []string {
	if d.has(text) {
		return []string{text}
	}
	if cell.IsBlank(text) {
		return nil
	}
	return cell.Items(text)
}

func (d *directory) has(id string) bool {
	_, known := d.places[cell.Key(id)]
	return known
}

func (d *directory) find(id string) (places []Place, known bool) {
	places, known = d.places[cell.Key(id)]
	// Where ids differ only in case or the like, the very spelling decides.
	if len(places) > 1 && d.Columns[column.AfterKey] < 0 {
		isSpelledSo := func(at Place) bool { return d.groups[at.Group].Jobs[at.Job].ID == id }
		if slices.ContainsFunc(places, isSpelledSo) {
			places = slices.DeleteFunc(slices.Clone(places), func(at Place) bool { return !isSpelledSo(at) })
		}
	}
	return places, known || d.partial
}

// linkPredecessors gives each job those on its own machine, and lists the other links.
func (d *directory) linkPredecessors(log *sheet.Log) (elsewhere []string, err error) {
	var done []string
	var after []int
	for g, group := range d.groups {
		for j, job := range group.Jobs {
			after = after[:0]
			for _, id := range d.split(d.TextOf(int(job.Row), column.After)) {
				switch near, far, err := d.predecessor(id, Place{g, j}); {
				case err != nil:
					return nil, err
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
		log.Add(notice.New("A predecessor that is not among the planned jobs was taken as done: %s.", notice.List(done)))
	}
	return elsewhere, nil
}

// predecessor finds the job of an id on another job's machine, or −1 and whether it is on another.
func (d *directory) predecessor(id string, of Place) (near int, far bool, err error) {
	jobs := d.groups[of.Group].Jobs
	refuse := func(problem string) error {
		return d.CellError(int(jobs[of.Job].Row), d.Columns[column.After], "names "+notice.Quote(id)+", "+problem)
	}
	places, known := d.find(id)
	if !known {
		if link, _, ok := route.ParseLink(id, sheet.Format{}); ok && d.has(link.ID) {
			return -1, false, d.CellError(int(jobs[of.Job].Row), d.Columns[column.After], "has a link or a lag as MS Project writes it, which only a whole shop's plan takes").
				Use("machines", "1, or --machine-column NAME")
		}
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

// stillAfter rewrites the cells that name a predecessor that is done. A written
// plan lacks that job, and could not be read again if it named it.
func (d *directory) stillAfter(done []int32) map[int32]string {
	if len(done) == 0 || d.Columns[column.After] < 0 {
		return nil
	}
	gone, cells := map[string]bool{}, map[int32]string{}
	for _, row := range done {
		gone[cell.Key(d.ID(row))] = len(d.places[cell.Key(d.ID(row))]) == 0
	}
	for _, row := range d.Planned {
		ids := d.split(d.TextOf(int(row), column.After))
		if left := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return gone[cell.Key(d.link(id).ID)] }); len(left) < len(ids) {
			cells[row] = strings.Join(left, ", ")
		}
	}
	return cells
}
