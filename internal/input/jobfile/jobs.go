package jobfile

import (
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// maxGroups is far above any plant's machines. More means the wrong column.
const maxGroups = 1000

// makeJobs gives each planned row its times, and its id or else its number
// among the file's jobs.
func makeJobs(a axis, log *notes) []Job {
	jobs := make([]Job, len(a.planned))
	var undated []string
	for i, row := range a.planned {
		job := &jobs[i]
		job.Row, job.Duration = row, a.ticks(a.durations.amounts, i)+a.ticks(a.setups.amounts, i)
		if job.HasDue, job.Due = a.dues.given[i], a.ticks(a.dues.amounts, i); a.dated() {
			job.DueAt = a.dues.instants[i]
		}
		if a.dues.role == column.Delivery {
			job.Due = -job.Due
		}
		if job.ID = a.text(int(row), column.ID); job.ID == "" {
			number, _ := slices.BinarySearch(a.all, row)
			job.ID = strconv.Itoa(number + 1)
		}
		if !job.HasDue {
			undated = append(undated, job.ID)
		}
	}
	if len(undated) > 0 {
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
