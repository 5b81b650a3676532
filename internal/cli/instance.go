package cli

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A field is a column of a generated file.
type field struct {
	name   string
	isText bool
}

// A ruleField is a column that a generated shop has beside id, p and d.
type ruleField struct {
	field
	role column.Role
	text func(*sequence.Rule) string // empty for none
}

func familyName(family int) string { return "F" + strconv.Itoa(family+1) }

func ruleFields(shop generate.Shop) (fields []ruleField) {
	add := func(rule generate.Rule, f ruleField) {
		if shop.Has(rule) {
			fields = append(fields, f)
		}
	}
	number := func(n int64) string { return strconv.FormatInt(n, 10) }
	add(generate.Weights, ruleField{field{"w", false}, column.Weight, func(r *sequence.Rule) string { return number(r.Weight) }})
	add(generate.Releases, ruleField{field{"r", false}, column.Release, func(r *sequence.Rule) string { return number(r.Release) }})
	add(generate.Deadlines, ruleField{field{"latest_end", false}, column.Deadline, func(r *sequence.Rule) string {
		if r.Deadline == sequence.NoDeadline {
			return ""
		}
		return number(r.Deadline)
	}})
	add(generate.Predecessors, ruleField{field{"after", true}, column.After, func(r *sequence.Rule) string {
		ids := make([]string, len(r.After))
		for i, j := range r.After {
			ids[i] = "J" + strconv.Itoa(j+1)
		}
		return strings.Join(ids, ";")
	}})
	add(generate.Changeovers, ruleField{field{"family", true}, column.Family, func(r *sequence.Rule) string { return familyName(r.Family) }})
	if !shop.Matrix {
		add(generate.Changeovers, ruleField{field{"changeover", false}, column.Changeover, func(r *sequence.Rule) string { return number(r.Changeover) }})
	}
	return fields
}

func writeInstance(out io.Writer, in sequence.Instance, fields []ruleField, format report.Format) error {
	layout := map[report.Format]rowLayout{
		report.CSV:   {"id,p,d", "J%d,%d,%d", "\n", "\n"},
		report.JSON:  {"[", `  {"id": "J%d", "p": %d, "d": %d`, "},\n", "}\n]\n"},
		report.Table: {fmt.Sprintf("%-8s  %10s  %12s", "id", "p", "d"), "J%-7d  %10d  %12d", "\n", "\n"},
	}[format]
	w := newRowWriter(out, format, layout)
	for _, f := range fields {
		w.heading(f.field)
	}
	for j, job := range in.Jobs {
		w.row(j+1, job.Duration, job.Due)
		for _, f := range fields {
			w.cell(f.field, f.text(&in.Rules.Jobs[j]))
		}
	}
	return w.finish()
}

// writeMatrix writes changeovers as CSV, with "from" down the side.
func writeMatrix(out io.Writer, between [][]int64) error {
	w := bufio.NewWriter(out)
	w.WriteString("from")
	for to := range between {
		w.WriteString("," + familyName(to))
	}
	for from, row := range between {
		w.WriteString("\n" + familyName(from))
		for _, time := range row {
			fmt.Fprintf(w, ",%d", time)
		}
	}
	w.WriteString("\n")
	return w.Flush()
}
