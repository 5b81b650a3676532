package jobfile

import (
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// maxGroups is far above any plant's machines. More means the wrong column.
const maxGroups = 1000

// id is a row's id, or else its number among the file's jobs.
func (s *selection) id(row int32) string {
	if id := s.text(int(row), column.ID); id != "" {
		return id
	}
	number, _ := slices.BinarySearch(s.all, row)
	return strconv.Itoa(number + 1)
}

// makeJobs gives each planned row its id and its times.
func makeJobs(a axis, uses Uses, log *notes) []Job {
	jobs := make([]Job, len(a.planned))
	var undated []string
	for i, row := range a.planned {
		job, due := &jobs[i], a.moment(&a.dues, i)
		job.ID, job.Row, job.Duration = a.id(row), row, a.ticks(a.durations.amounts, i)+a.ticks(a.setups.amounts, i)
		if job.HasDue, job.Due, job.DueAt = due.Given, due.Ticks, due.Instant; a.dues.role == column.Delivery {
			job.Due = -job.Due
		}
		if !job.HasDue {
			undated = append(undated, job.ID)
		}
	}
	if len(undated) > 0 && uses.Any() {
		log.add(notice.New("No due date, so not counted, but planned by the rules: %s.", notice.List(undated)))
	} else if len(undated) > 0 {
		log.add(notice.New("No due date, so planned last and not counted: %s.", notice.List(undated)))
	}
	return jobs
}

// groupJobs splits the jobs by machine, if that was asked for.
func groupJobs(jobs []Job, s sheet) (groups []Group, err error) {
	if s.columns[column.By] < 0 {
		return []Group{{Jobs: jobs}}, nil
	}
	index := map[string]int{}
	for _, job := range jobs {
		name := s.text(int(job.Row), column.By)
		key := valueKey(name)
		if _, ok := index[key]; !ok {
			index[key], groups = len(groups), append(groups, Group{Name: name})
		}
		if len(groups) > maxGroups {
			return nil, notice.New("The column %s has more than %s different values, so it does not name machines.",
				notice.Quote(s.name(column.By)), notice.Number(maxGroups)).Use("by", "with another column")
		}
		group := &groups[index[key]]
		group.Jobs = append(group.Jobs, job)
	}
	return groups, nil
}
