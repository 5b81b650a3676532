package report

import (
	"encoding/json"
	"strconv"

	"github.com/ksum/ksum/internal/plan"
)

// setShop writes a whole shop's steps, orders and loads.
func (o *object) setShop(p *plan.Plan) {
	o.list("schedule", len(p.Steps), func(i int) { o.visit(p.Steps[i]) })
	spans := p.Spans()
	o.list("orders", len(spans), func(i int) {
		o.beginRow(spans[i])
		o.orderFields(spans[i].Order)
		o.ruleFields(spans[i].Order)
		o.w.WriteString("}")
	})
	setList(o, "loads", p.Lanes, func(l plan.Lane) any {
		return struct {
			Machine    string      `json:"machine"`
			Centre     string      `json:"centre,omitempty"`
			Unlimited  bool        `json:"unlimited,omitempty"`
			Steps      int         `json:"steps"`
			Busy       json.Number `json:"busy"`
			Changeover json.Number `json:"changeover"`
			Idle       json.Number `json:"idle"`
			Waiting    json.Number `json:"waiting"`
		}{l.Name, l.Centre, l.Unlimited, len(l.Steps), o.number(l.Load.Busy), o.number(l.Load.Changeover), o.number(l.Load.Idle), o.number(l.Load.Waiting)}
	})
}

// visit writes a step of a whole shop.
func (o *object) visit(s plan.Step) {
	v, exact := s.Visit, o.book.Scale.Exact
	o.beginRow(s)
	o.textField("step", v.Name)
	o.textField("machine", v.Lane.Name)
	o.field("row", strconv.Itoa(o.book.RowNumber(*s.Job())))
	o.field("duration", exact(s.Job().Duration))
	o.field("changeover", exact(s.Changeover))
	if o.book.Uses.Families {
		o.textField("family", o.book.Families[s.Family()])
	}
	o.field("queued", exact(s.Start-v.Ready))
	o.textField("waited_for", nullUnless(v.WaitedFor != "", v.WaitedFor))
	if v.Behind != nil {
		o.textField("behind", v.Behind.Order.ID)
	}
	if s.Pinned {
		o.field("pinned", "true")
	}
	o.w.WriteString("}")
}
