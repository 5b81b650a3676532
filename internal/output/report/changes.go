package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/ksum/ksum/internal/input/jobfile/previous"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// changesSheet lists what has changed since the previous plan.
const changesSheet = "ksum changes"

func (plans Plans) changesText(w *bufio.Writer, options Options) {
	lines := words.Changes(plans)
	if lines == nil {
		return
	}
	heading(w, options, 1, "Since the previous plan")
	for _, line := range lines {
		fmt.Fprintln(w, notice.Plain(line))
	}
}

// setChanges writes those of all machines, if there is a previous plan.
func (plans Plans) setChanges(o *object) {
	c := plan.ChangesOf(plans)
	if c == nil {
		return
	}
	o.key("changes")
	inner := newObject(o.w, plans[0].Scope, o.indent+"  ")
	for _, list := range words.ChangeLists(c) {
		setList(inner, list.Key, list.Items, func(item plan.Change) any { return item })
	}
	inner.set("common_steps", c.Common)
	if plans[0].Thawed != nil {
		cost, isProved := int64(0), true
		for _, p := range plans {
			cost += p.Score.Value - p.Thawed.Score.Value
			isProved = isProved && p.Thawed.Optimal && p.Score.Value == p.LowerBound
		}
		inner.set("freeze", struct {
			Steps  int         `json:"steps"`
			Cost   json.Number `json:"cost"`
			Proved bool        `json:"proved"`
		}{len(o.book.Holds.Frozen), inner.cost(cost), isProved})
	}
	inner.close()
}

// writeChanges adds the sheets on what differs from the previous plan, and from the export.
func (b *workbook) writeChanges(plans Plans) {
	if c := plan.ChangesOf(plans); c != nil {
		b.startSheet(changesSheet, []int{24, 18, 10, 18, 18}, true)
		b.addRow(look{bold: true}, texts("since the previous plan", "id", "step", "machine", "previous machine")...)
		for _, list := range words.ChangeLists(c) {
			for _, item := range list.Items {
				b.addRow(look{}, texts(list.Name, item.ID, item.Step, item.Machine, item.From)...)
			}
		}
		b.addRow(look{})
		b.addRow(look{}, table.Cell{Text: "Moved: " + strconv.Itoa(len(c.Moved)) + " of " + strconv.Itoa(c.Common) + "."})
		for _, sentence := range words.FreezeCosts(plans) {
			b.addRow(look{}, texts(sentence)...)
		}
	}
	if record := plans[0].Book.Record; record != nil {
		asTyped := look{asTyped: true}
		b.startSheetOf(asTyped, previous.RecordSheet, []int{10, 18, 18, 18, 22, 22}, true)
		for _, row := range record.Rows() {
			b.addRow(asTyped, texts(row...)...)
		}
	}
}
