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

// A rowLayout is what a format puts around rows.
type rowLayout struct{ header, row, between, footer string }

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

// write appends the field's text to a row.
func (f field) write(w *bufio.Writer, format report.Format, text string) {
	switch {
	case format == report.CSV:
		w.WriteString("," + text)
	case format == report.Table && text == "":
		fmt.Fprintf(w, "  %12s", "-")
	case format == report.Table:
		fmt.Fprintf(w, "  %12s", text)
	case text == "":
		fmt.Fprintf(w, `, %q: null`, f.name)
	case f.isText:
		fmt.Fprintf(w, `, %q: %q`, f.name, text)
	default:
		fmt.Fprintf(w, `, %q: %s`, f.name, text)
	}
}

func writeInstance(out io.Writer, in sequence.Instance, fields []ruleField, format report.Format) error {
	layout := map[report.Format]rowLayout{
		report.CSV:   {"id,p,d", "J%d,%d,%d", "\n", "\n"},
		report.JSON:  {"[", `  {"id": "J%d", "p": %d, "d": %d`, "},\n", "}\n]\n"},
		report.Table: {fmt.Sprintf("%-8s  %10s  %12s", "id", "p", "d"), "J%-7d  %10d  %12d", "\n", "\n"},
	}[format]
	w, before := bufio.NewWriter(out), "\n"
	w.WriteString(layout.header)
	for _, field := range fields {
		if format != report.JSON {
			field.write(w, format, field.name)
		}
	}
	for j, job := range in.Jobs {
		w.WriteString(before)
		fmt.Fprintf(w, layout.row, j+1, job.Duration, job.Due)
		for _, field := range fields {
			field.write(w, format, field.text(&in.Rules.Jobs[j]))
		}
		before = layout.between
	}
	w.WriteString(layout.footer)
	return w.Flush()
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
