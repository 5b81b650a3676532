package web

import "github.com/ksum/ksum/internal/plan"

// A handover is what the page needs to know of a previous plan, beside the outline.
type handover struct {
	Shared int              `json:"shared"`         // how many of its steps the new file has
	Pins   []plan.Placement `json:"pins,omitempty"` // in a whole shop, where a row does not say the step and its machine
}

// handover is nil unless the page has sent a previous plan.
func (c *call) handover() *handover {
	if !c.forPage || c.book.Previous == nil {
		return nil
	}
	h := new(handover)
	for _, step := range c.book.Previous.Steps {
		if step.IsOpen && c.book.RowOf(step.Now) < c.book.Extent.NextLine { // an added order follows to any file
			h.Shared++
		}
	}
	if c.book.Shop != nil {
		h.Pins = plan.CarriedPins(c.book)
	}
	return h
}
