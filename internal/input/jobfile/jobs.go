package jobfile

import (
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// maxGroups is far above any plant's machines. More means the wrong column.
const maxGroups = 1000

// timedRows are the planned rows, read and on one scale, and not yet on machines.
type timedRows struct {
	view     *sheet.View
	values   *measure.Values
	families *changeover.Families
	axis     *axis.Axis
	promised *promiseDates
}

// jobs gives each planned row its id and its times.
func (r timedRows) jobs(uses Uses, log *sheet.Log) []Job {
	jobs := make([]Job, len(r.values.Rows))
	var undated []string
	for i, row := range r.values.Rows {
		job, due := &jobs[i], r.axis.Moment(&r.values.Dues, i)
		job.ID, job.Row = r.view.ID(row), row
		job.Duration = r.axis.Length(&r.values.Durations, i) + r.axis.Length(&r.values.Setups, i)
		job.HasDue, job.Due, job.DueAt = due.Given, due.Ticks, due.Instant
		if r.values.Dues.Role == column.Delivery {
			job.Due = -job.Due
		}
		if !job.HasDue {
			undated = append(undated, job.ID)
		}
	}
	if len(undated) > 0 && uses.Any() {
		log.Add(notice.New("No due date, so not counted, but planned by the rules: %s.", notice.List(undated)))
	} else if len(undated) > 0 {
		log.Add(notice.New("No due date, so planned last and not counted: %s.", notice.List(undated)))
	}
	return jobs
}

// groupJobs splits the jobs by machine, if that was asked for.
func groupJobs(jobs []Job, s *sheet.Sheet, log *sheet.Log) (groups []Group, err error) {
	if s.Columns[column.By] < 0 {
		return []Group{{Jobs: jobs}}, nil
	}
	index := map[string]int{}
	var names []string
	for _, job := range jobs {
		name := s.TextOf(int(job.Row), column.By)
		key := cell.Key(name)
		if _, ok := index[key]; !ok {
			index[key], groups = len(groups), append(groups, Group{Name: name})
			names = append(names, name)
		}
		if len(groups) > maxGroups {
			return nil, notice.New("The column %s has more than %s different values, so it does not name machines.",
				notice.Quote(s.NameOf(column.By)), notice.Number(maxGroups)).Use("by", "with another column")
		}
		group := &groups[index[key]]
		group.Jobs = append(group.Jobs, job)
	}
	log.Add(sheet.NoteNearMiss("machines", names, cell.NearMiss))
	return groups, nil
}
