package report

import (
	"fmt"
	"strings"

	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/plan"
)

// writeSettings adds the sheet from which the workbook is reopened.
func (b *workbook) writeSettings(plans Plans) {
	settings := plans[0].Book.SettingsToCarry()
	// The rows have new numbers in the plan's order.
	if settings["first-row"] != nil {
		delete(settings, "first")
		settings["first-row"] = plans.writtenRows(func(s plan.Step) bool { return s.Pinned })
	}
	if settings["promise-row"] != nil {
		settings["promise-row"] = plans.writtenRows(func(s plan.Step) bool { return s.Order.Promised })
	}
	b.startSheet(saved.Sheet, []int{22, 48}, false)
	for _, row := range settings.Rows() {
		b.addRow(look{}, texts(row...)...)
	}
}

// writtenRows lists the rows of the written plan that meet a condition, as in 2-4,7.
func (plans Plans) writtenRows(meets func(plan.Step) bool) []string {
	var ranges []string
	number, from := 1, 0 // the header is row 1
	for _, p := range plans {
		for _, step := range p.Steps {
			number++
			switch {
			case !meets(step):
				from = 0
			case from == 0:
				from, ranges = number, append(ranges, fmt.Sprint(number))
			default:
				ranges[len(ranges)-1] = fmt.Sprintf("%d-%d", from, number)
			}
		}
	}
	if ranges == nil {
		return nil
	}
	return []string{strings.Join(ranges, ",")}
}
