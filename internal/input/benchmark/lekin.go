package benchmark

import (
	"bytes"
	"context"
	"encoding/csv"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

func isLekin(t *table.Table) bool {
	begins := func(row int, key string) bool { return strings.HasPrefix(t.Cell(row, 0).Text, key) }
	if t.Rows() < 3 || !begins(0, "Shop:") || !begins(1, "Job:") {
		return false
	}
	for row := range min(t.Rows(), sheet.TopRows) {
		if begins(row, "Oper:") {
			return true
		}
	}
	return false
}

// A lekinJob is the lines of one job, by their keys.
type lekinJob struct {
	row    int
	fields map[string]string
}

func lekinJobs(t *table.Table) (jobs []lekinJob, err error) {
	for row := 1; row < t.Rows(); row++ {
		key, value, _ := strings.Cut(line(t, row), ":")
		if key == "Job" {
			jobs = append(jobs, lekinJob{row, map[string]string{}})
		}
		fields := jobs[len(jobs)-1].fields
		if _, repeated := fields[key]; repeated && slices.Contains([]string{"Oper", "Due", "Weight", "Release"}, key) {
			return nil, notice.New("In %s a job has a second %s. ksum reads LEKIN files for a single machine, with one operation for each job.", t.Place(row, -1), notice.Quote(key))
		}
		fields[key] = strings.TrimSpace(value)
	}
	return jobs, nil
}

// lekin reads a LEKIN job file for a single machine. An operation is written as
// workcenter;time;status.
func lekin(ctx context.Context, t *table.Table, log *sheet.Log) (form Form, err error) {
	jobs, err := lekinJobs(t)
	if err != nil {
		return form, err
	}
	// The jobs become a table, each on the line on which it begins, so that messages point there.
	names := []string{"id", "p", "d", column.Weight.Spec().Unasked, column.Release.Spec().Unasked}
	text := bytes.NewBufferString(strings.Join(names, ",") + "\n")
	out, lines := csv.NewWriter(text), 1
	var first []string
	sameStatus := true
	for _, job := range jobs {
		operation := append(strings.Split(job.fields["Oper"], ";"), "")
		if len(operation) < 3 {
			return form, notice.New("The job in %s has no operation. Add a line such as Oper: Saw;4;A.", t.Place(job.row, -1))
		}
		if first == nil {
			first = operation
		}
		if operation[0] != first[0] {
			return form, notice.New("The job in %s runs on %s, and the first on %s. ksum reads LEKIN files for a single machine.", t.Place(job.row, -1), notice.Quote(operation[0]), notice.Quote(first[0]))
		}
		sameStatus = sameStatus && operation[2] == first[2]
		for lines++; lines < t.Line(job.row); lines++ {
			text.WriteByte('\n')
		}
		_ = out.Write([]string{job.fields["Job"], operation[1], job.fields["Due"], job.fields["Weight"], job.fields["Release"]}) // to memory
		out.Flush()
	}
	if !sameStatus {
		log.Add(notice.New("The jobs differ in their status, but LEKIN keeps the setups between those in its machine file, so none were used."))
	}
	file, err := table.Open(ctx, text.Bytes(), table.Options{})
	if err != nil {
		return form, err
	}
	upright, err := file.Table(0)
	return Form{Jobs: sheet.New(upright, names, 1)}, err
}
