package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// The fields written here are a promise to users' programs: add, but never
// rename or remove. docs/output.md lists them.

// An object writes a JSON object field by field, and its lists item by item,
// one to a line, so that a million jobs need no second copy in memory.
type object struct {
	w      *bufio.Writer
	book   *jobfile.Book
	values cell.Scale // of the objective
	indent string
	fields int

	scratch bytes.Buffer
}

func newObject(w *bufio.Writer, s *plan.Scope, indent string) *object {
	w.WriteString("{")
	return &object{w: w, book: s.Book, values: s.ValueScale(), indent: indent}
}

func (o *object) value(v any) {
	o.scratch.Reset()
	encoder := json.NewEncoder(&o.scratch)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		panic(err) // only strings, whole numbers and valid decimals are passed
	}
	o.w.Write(bytes.TrimSpace(o.scratch.Bytes()))
}

func (o *object) key(name string) {
	if o.fields++; o.fields > 1 {
		o.w.WriteString(",")
	}
	o.w.WriteString("\n" + o.indent + `  "` + name + `": `)
}

func (o *object) set(name string, v any) {
	o.key(name)
	o.value(v)
}

func (o *object) list(name string, n int, item func(i int)) {
	o.key(name)
	o.w.WriteString("[")
	for i := range n {
		if i > 0 {
			o.w.WriteString(",")
		}
		o.w.WriteString("\n" + o.indent + "    ")
		item(i)
	}
	if n > 0 {
		o.w.WriteString("\n" + o.indent + "  ")
	}
	o.w.WriteString("]")
}

func setList[T any](o *object, name string, items []T, convert func(T) any) {
	o.list(name, len(items), func(i int) { o.value(convert(items[i])) })
}

func nullUnless(known bool, v any) any {
	if !known {
		return nil
	}
	return v
}

func (o *object) close() { o.w.WriteString("\n" + o.indent + "}") }

func (o *object) number(ticks int64) json.Number { return json.Number(o.book.Scale.Exact(ticks)) }

// cost is number for a value of the objective, which may be weighted.
func (o *object) cost(value int64) json.Number { return json.Number(o.values.Exact(value)) }

func (o *object) setNotices(notices []*notice.Notice) {
	setList(o, "notices", notices, func(n *notice.Notice) any { return n.Error() })
}

func (o *object) setUnit() {
	if o.book.Scale.Unit != "" {
		o.set("unit", o.book.Scale.Unit)
	}
}

// writeMachines writes the only machine's fields, or a list of machines.
func writeMachines(w *bufio.Writer, machines []*plan.Scope, fields func(o *object, i int, notices []*notice.Notice), ofAll ...func(*object)) error {
	book := machines[0].Book
	o := newObject(w, machines[0], "")
	if book.Columns[column.By] < 0 {
		fields(o, 0, plan.Notices(machines...))
	} else {
		o.set("by", book.ByName())
		o.setNotices(plan.Notices(machines...))
		o.list("machines", len(machines), func(i int) {
			inner := newObject(w, machines[i], "    ")
			inner.set("machine", machines[i].By)
			fields(inner, i, machines[i].Notices)
			inner.close()
		})
	}
	for _, set := range ofAll {
		set(o)
	}
	o.close()
	return w.WriteByte('\n')
}

type scoreJSON struct {
	LateJobs   int         `json:"late_jobs"`
	WorstDelay json.Number `json:"worst_delay"`
	TotalDelay json.Number `json:"total_delay"`
	// WeightedDelay is empty without weights.
	WeightedDelay json.Number `json:"weighted_delay,omitempty"`
}

func (o *object) score(s plan.Score) scoreJSON {
	score := scoreJSON{LateJobs: s.Late, WorstDelay: o.number(s.Worst), TotalDelay: o.number(s.Total)}
	if o.book.Uses.Weights {
		score.WeightedDelay = json.Number(o.book.ValueScale.Exact(s.Weighted))
	}
	return score
}

func (plans Plans) json(w *bufio.Writer, _ Options) error {
	return writeMachines(w, plans.scopes(), func(o *object, i int, notices []*notice.Notice) {
		p := plans[i]
		o.set("objective", p.Objective.String())
		o.set("k", p.K)
		o.set("n", p.N)
		o.setUnit()
		o.set("value", o.cost(p.Score.Value))
		o.set("lower_bound", o.cost(p.LowerBound))
		o.set("status", p.Status())
		valid := len(p.Broken) == 0 // otherwise it is no distance from the best
		o.set("gap", nullUnless(valid, p.Gap()))
		o.set("algorithm", p.Algorithm)
		if p.Evaluated && len(p.Others) > 0 {
			o.set("best_value", o.cost(p.Others[0].Score.Value))
			o.set("excess", nullUnless(valid, o.cost(p.Score.Value-p.Others[0].Score.Value)))
		}
		if p.Evaluated && (p.Book.Uses.Any() || p.Book.Shop != nil) {
			setList(o, "broken", p.Broken, o.breach)
		}
		o.set("late_jobs", p.Score.Late)
		o.set("worst_delay", o.number(p.Score.Worst))
		o.set("total_delay", o.number(p.Score.Total))
		if p.Book.Uses.Weights {
			o.set("weighted_delay", o.score(p.Score).WeightedDelay)
		}
		setList(o, "compared", p.Others, func(other plan.Other) any {
			return struct {
				Order string      `json:"order"`
				Value json.Number `json:"value"`
				scoreJSON
				BrokenRules int `json:"broken_rules,omitempty"`
			}{other.Key, o.cost(other.Score.Value), o.score(other.Score), other.Score.Broken}
		})
		o.setNotices(notices)
		if p.Structure != nil {
			o.setStructure(p)
		}
		if p.Book.Shop != nil {
			o.setShop(p)
		} else {
			o.list("schedule", len(p.Steps), func(i int) { o.step(p.Steps[i]) })
		}
	}, plans.setChanges)
}

func (o *object) setStructure(p *plan.Plan) {
	s := p.Structure
	o.set("threshold", o.number(s.Threshold))
	o.set("tail", rowIDs(p, tailRows(p)))
	for _, kind := range []string{plan.Lagoon, plan.Island} {
		blocks := slices.DeleteFunc(slices.Clone(s.Blocks), func(b plan.Block) bool { return b.Kind != kind })
		setList(o, kind+"s", blocks, func(b plan.Block) any {
			return struct {
				Position int      `json:"position"`
				Jobs     []string `json:"jobs"`
			}{b.From + 1, each(p.Steps[b.From:b.To], func(s plan.Step) string { return s.Order.ID })}
		})
	}
	o.set("pivots", rowIDs(p, s.PivotRows))
	o.set("moved", rowIDs(p, s.MovedRows))
	o.set("increasing", s.Increasing)
	o.set("consecutive_lagoons", s.ConsecutiveLagoons)
	o.set("spt_by_pivots", s.SPTByPivots)
	meanings := map[string]string{}
	for _, t := range terms {
		meanings[t.key] = t.meaning
	}
	o.set("terms", meanings)
}

func (frontiers Frontiers) json(w *bufio.Writer, options Options) error {
	return writeMachines(w, frontiers.scopes(), func(o *object, i int, notices []*notice.Notice) {
		f := frontiers[i]
		o.set("objective", f.Objective.String())
		o.set("n", len(f.Points))
		o.setUnit()
		o.setNotices(notices)
		setList(o, "points", f.Points, func(p ksum.Point) any {
			return struct {
				K          int         `json:"k"`
				Value      json.Number `json:"value"`
				LowerBound json.Number `json:"lower_bound"`
				Status     ksum.Status `json:"status"`
			}{p.K, o.cost(p.Value), o.cost(p.LowerBound), p.Status}
		})
		orderOf := func(c plan.Choice) []string {
			if options.Orders || len(f.Points) <= fullList {
				return each(c.Order, f.ID)
			}
			return nil
		}
		setList(o, "choices", f.Choices, func(c plan.Choice) any {
			return struct {
				FirstK int `json:"first_k"`
				LastK  int `json:"last_k"`
				scoreJSON
				Order []string `json:"order,omitempty"`
			}{c.FirstK, c.LastK, o.score(c.Score), orderOf(c)}
		})
		if f.Fewest != nil {
			o.set("fewest_late", struct {
				Proved bool `json:"proved"`
				scoreJSON
				Order []string `json:"order,omitempty"`
			}{f.FewestProved, o.score(f.Fewest.Score), orderOf(*f.Fewest)})
		}
	})
}
