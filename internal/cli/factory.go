package cli

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/generate/factory"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/shop"
)

// mostFactoryOrders keeps the steps of any layout within what a file may hold.
const mostFactoryOrders = 50_000

// A stepField is a column of a generated factory's steps.
type stepField struct {
	field
	flag string // that reads it, if it needs one
	text func(order, step int) string
}

func orderName(order int) string { return "O" + strconv.Itoa(order+1) }

func stepFields(spec factory.Spec, p shop.Problem) []stepField {
	number := func(n int64) string { return strconv.FormatInt(n, 10) }
	fields := []stepField{
		{field{"step", false}, "step-column", func(_, s int) string { return strconv.Itoa(10 * (s + 1)) }},
		{field{"centre", true}, "machine-column", func(o, s int) string { return spec.Layout.CentreOf(p.Orders[o].Steps[s]).Name }},
		{field{"p", false}, "", func(o, s int) string { return number(p.Orders[o].Steps[s].Modes[0].Duration) }},
		{field{"d", false}, "", func(o, _ int) string { return number(p.Orders[o].Due) }},
	}
	add := func(rule generate.Rule, f field, flag string, text func(order, step int) string) {
		if spec.Has(rule) {
			fields = append(fields, stepField{f, flag, text})
		}
	}
	add(generate.Weights, field{"w", false}, "weight-column", func(o, _ int) string { return number(p.Weights[o]) })
	add(generate.Releases, field{"r", false}, "release-column", func(o, _ int) string { return number(p.Orders[o].Release) })
	add(generate.Deadlines, field{"latest_end", false}, "deadline-column", func(o, _ int) string {
		if p.Deadlines[o] == ksum.NoDeadline {
			return ""
		}
		return number(p.Deadlines[o])
	})
	add(generate.Predecessors, field{"after", true}, "after-column", func(o, _ int) string {
		if p.Orders[o].After == nil {
			return ""
		}
		return orderName(p.Orders[o].After[0].Order)
	})
	add(generate.Changeovers, field{"family", true}, "family-column", func(o, s int) string { return familyName(p.Orders[o].Steps[s].Family) })
	add(generate.Changeovers, field{"changeover", false}, "changeover-column", func(o, s int) string { return number(p.Orders[o].Steps[s].Changeover) })
	return fields
}

// writeFactory writes a whole shop with a row for each step, and says how to solve it.
func writeFactory(layout factory.Layout, like generate.Shop, out *output, format report.Format) error {
	switch {
	case !slices.Contains(factory.Layouts, layout):
		return notice.Setting("factory", string(layout), oneOf(factory.Layouts))
	case like.Jobs > mostFactoryOrders:
		return notice.Setting("jobs", strconv.Itoa(like.Jobs), "from 1 to "+notice.Number(mostFactoryOrders)+" orders for a factory")
	case like.Matrix || like.Family != generate.Uniform:
		return usageError("--family and --changeovers are for one machine. Leave them out with --factory.")
	}
	spec := factory.Spec{Layout: layout, Orders: like.Jobs, Tardiness: like.Tardiness, Range: like.Range, Longest: like.Longest, Rules: like.Rules, Seed: like.Seed}
	p := spec.Problem()
	fields := stepFields(spec, p)
	flags := []string{"--order-column order", "--machines " + usedCentres(layout, p)}
	for _, f := range fields {
		if f.flag != "" {
			flags = append(flags, "--"+f.flag+" "+f.name)
		}
	}
	printNotices([]*notice.Notice{notice.New("Solve it with %s", strings.Join(flags, " "))})
	return out.write(func(w io.Writer) error { return writeSteps(w, p, fields, format) })
}

// usedCentres is the value of --machines, which may name no centre that is never visited.
func usedCentres(layout factory.Layout, p shop.Problem) string {
	used := map[factory.Centre]bool{}
	for _, order := range p.Orders {
		for _, step := range order.Steps {
			used[layout.CentreOf(step)] = true
		}
	}
	var counts []string
	for _, centre := range layout.Centres() {
		if used[centre] {
			counts = append(counts, fmt.Sprintf("%s=%d", centre.Name, centre.Machines))
		}
	}
	return strings.Join(counts, ",")
}

func writeSteps(out io.Writer, p shop.Problem, fields []stepField, format report.Format) error {
	layout := map[report.Format]rowLayout{
		report.CSV:   {"order", "%s", "\n", "\n"},
		report.JSON:  {"[", `  {"order": %q`, "},\n", "}\n]\n"},
		report.Table: {"order   ", "%-8s", "\n", "\n"},
	}[format]
	w := newRowWriter(out, format, layout)
	for _, f := range fields {
		w.heading(f.field)
	}
	for o, order := range p.Orders {
		for s := range order.Steps {
			w.row(orderName(o))
			for _, f := range fields {
				w.cell(f.field, f.text(o, s))
			}
		}
	}
	return w.finish()
}
