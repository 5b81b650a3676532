package plan

import (
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/moved"
)

// Changes are how the plans of a book differ from its previous plan.
type Changes struct {
	// These list orders.
	New, Finished, NewlyLate, NoLongerLate, DroppedPromises []Change
	// Moved lists steps: the fewest that must be picked up and put down to get the one plan from the other.
	Moved []Change
	// Common is how many steps both plans have.
	Common int
}

// A Change names an order or a step.
type Change struct {
	ID      string `json:"id"`
	Row     int    `json:"row,omitempty"` // in today's file
	Step    string `json:"step,omitempty"`
	Machine string `json:"machine,omitempty"`
	From    string `json:"from,omitempty"` // the previous machine, if that is another
}

// ChangesOf compares all the plans of one book with its previous plan. It is nil if there is none to compare with.
func ChangesOf(plans []*Plan) *Changes {
	book := plans[0].Book
	if book.Previous == nil || book.Previous.Steps == nil {
		return nil
	}
	c := new(Changes)
	c.compareOrders(plans)
	c.listFinished(book)
	c.listMoved(plans)
	for _, job := range book.Previous.Dropped {
		c.DroppedPromises = append(c.DroppedPromises, Change{ID: job.ID, Row: book.RowNumber(*job)})
	}
	return c
}

func (c *Changes) compareOrders(plans []*Plan) {
	book := plans[0].Book
	wasLate, isNew, earlierIDs := map[jobfile.Place]bool{}, map[jobfile.Place]bool{}, map[string]bool{}
	for _, e := range book.Previous.Steps {
		earlierIDs[cell.Key(e.ID)] = true
		if e.IsOpen && e.HasLateness {
			wasLate[e.Now.Place] = e.Lateness > 0
		}
	}
	for _, t := range book.Previous.New {
		isNew[t.Place] = book.Shop == nil || !earlierIDs[cell.Key(book.JobAt(t.Place).ID)] // an order may only have gained a step
	}
	for g, p := range plans {
		for j := range p.Orders {
			o, at := &p.Orders[j], jobfile.Place{Group: g, Job: j}
			change := Change{ID: o.ID, Row: book.RowNumber(*o.Job), Machine: p.By}
			switch was, isKnown := wasLate[at]; {
			case isNew[at]:
				c.New = append(c.New, change)
			case isKnown && !was && o.Late():
				c.NewlyLate = append(c.NewlyLate, change)
			case was && !o.Late():
				c.NoLongerLate = append(c.NoLongerLate, change)
			}
		}
	}
}

func (c *Changes) listFinished(book *jobfile.Book) {
	isListed := map[string]bool{} // in a whole shop, an order is finished once no step is left
	for _, job := range book.Groups[0].Jobs {
		isListed[cell.Key(job.ID)] = true
	}
	for _, e := range book.Previous.Steps {
		switch {
		case !e.IsFinished:
		case book.Shop == nil:
			c.Finished = append(c.Finished, Change{ID: e.ID, Machine: e.Machine})
		case !isListed[cell.Key(e.ID)]:
			c.Finished, isListed[cell.Key(e.ID)] = append(c.Finished, Change{ID: e.ID}), true
		}
	}
}

func (c *Changes) listMoved(plans []*Plan) {
	book := plans[0].Book
	type stepName struct {
		job  *jobfile.Job
		step string
	}
	var lanes []Lane
	for _, p := range plans {
		lanes = append(lanes, p.Lanes...)
	}
	// The last list is for the steps whose machines can no longer do them.
	before, now, changes := make([][]stepName, len(lanes)+1), make([][]stepName, len(lanes)), map[stepName]Change{}
	for _, e := range book.Previous.Steps {
		if !e.IsOpen {
			continue
		}
		name, lane := stepName{book.JobAt(e.Now.Place), book.StepName(e.Now)}, e.Now.Machine
		if lane < 0 {
			lane = len(lanes)
		}
		before[lane], changes[name] = append(before[lane], name), Change{ID: name.job.ID, Row: book.RowOf(e.Now), Step: name.step, From: e.Machine}
	}
	for i, lane := range lanes {
		for _, step := range lane.Steps {
			name := stepName{job: step.Order.Job}
			if step.Visit != nil {
				name.step = step.Visit.Name
			}
			change, isCommon := changes[name]
			if !isCommon {
				continue
			}
			change.Machine = lane.Name
			if cell.Same(change.From, lane.Name) {
				change.From = ""
			}
			changes[name] = change
			if !lane.Unlimited || change.From != "" { // where nothing queues, there is no turn to lose
				now[i] = append(now[i], name)
			}
		}
	}
	c.Common = len(changes)
	for _, name := range moved.Steps(before, now) {
		c.Moved = append(c.Moved, changes[name])
	}
}
