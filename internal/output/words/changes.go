package words

import (
	"fmt"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// A ChangeList is the changes of one kind.
type ChangeList struct {
	Key, Name string // for programs, and for people
	Items     []plan.Change
}

// ChangeLists gives each kind, the most pressing first.
func ChangeLists(c *plan.Changes) []ChangeList {
	return []ChangeList{
		{"dropped_promises", "Promise dropped", c.DroppedPromises},
		{"newly_late", "Newly late", c.NewlyLate},
		{"no_longer_late", "No longer late", c.NoLongerLate},
		{"new", "New", c.New},
		{"finished", "Finished", c.Finished},
		{"moved", "Moved", c.Moved},
	}
}

// Changes says how some plans differ from their previous one, a line for each kind. It is nil if there is none.
func Changes(plans []*plan.Plan) (lines []string) {
	c := plan.ChangesOf(plans)
	if c == nil {
		return nil
	}
	for _, list := range ChangeLists(c) {
		names := make([]string, len(list.Items))
		for i, item := range list.Items {
			names[i] = changeName(item)
		}
		if len(names) > 0 {
			lines = append(lines, fmt.Sprintf("%s (%s): %s.", list.Name, notice.Number(len(names)), notice.List(names)))
		}
	}
	if len(c.Moved) == 0 {
		lines = append(lines, "Nothing has moved.")
	}
	return append(lines, FreezeCosts(plans)...)
}

func changeName(c plan.Change) string {
	name := c.ID
	if c.Step != "" {
		name += " step " + c.Step
	}
	if c.From != "" {
		name += " from " + c.From + " to " + c.Machine
	}
	return name
}

// FreezeCosts says what keeping the first hours costs: for each machine that it costs anything, or else for all.
func FreezeCosts(plans []*plan.Plan) (sentences []string) {
	book, isProved := plans[0].Book, true
	if plans[0].Thawed == nil {
		return nil
	}
	for _, p := range plans {
		free := p.Thawed
		isProved = isProved && free.Optimal
		if free.Score.Value == p.Score.Value {
			continue
		}
		value := func(s plan.Score) string { return notice.Thousands(p.ValueScale().Rounded(s.Value, 2)) }
		sentences = append(sentences, p.Titled(fmt.Sprintf("With the freeze the value is %s, with %s late. Without it, a plan has %s, with %s late.",
			value(p.Score), notice.Number(p.Score.Late), value(free.Score), notice.Number(free.Score.Late))))
	}
	noun := "job"
	if book.Shop != nil {
		noun = "step"
	}
	frozen := fmt.Sprintf("Frozen for %s: %s.", book.WithUnit(book.Freeze), notice.Count(len(book.Holds.Frozen), noun))
	switch {
	case sentences != nil:
		return append([]string{frozen}, sentences...)
	case isProved:
		return []string{frozen + " That costs nothing."}
	}
	return []string{frozen + " No better plan was found without that."}
}
