package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// refusal puts the library's reason for giving no plan into a planner's words.
func (s *wholeShop) refusal(err error, algorithm ksum.Algorithm) error {
	if cycle, ok := errors.AsType[*shop.CycleError](err); ok {
		return s.cycleNotice(cycle.Steps)
	}
	if conflict, ok := errors.AsType[*ksum.ConflictError](err); ok {
		return s.conflictNotice(conflict)
	}
	if errors.Is(err, ksum.ErrTooLarge) {
		return jobfile.ErrTooLarge
	}
	if !errors.Is(err, ksum.ErrNoOrder) {
		return err
	}
	n := s.noOrderNotice(err, algorithm)
	if nearest, ok := errors.AsType[missedError](err); ok && len(nearest.missed) > 0 {
		n.Text += " In the nearest plan, " + s.listBreaches(s.breaches(nearest.missed)) + "."
	}
	return n
}

func (s *wholeShop) conflictNotice(conflict *ksum.ConflictError) *notice.Notice {
	ids := make([]string, len(conflict.Jobs))
	for i, j := range conflict.Jobs {
		ids[i] = s.Jobs[j].ID
	}
	return s.deadlinesNotice(ids, conflict.Late, s.hasPins())
}

// isNeed reports whether a step waits for another through its order, and not on a machine.
func (s *wholeShop) isNeed(id, awaited shop.StepID) bool {
	return slices.ContainsFunc(s.needs(id), func(n need) bool { return n.id == awaited })
}

// cycleNotice is for a cycle that no plan avoids.
func (s *wholeShop) cycleNotice(steps []shop.StepID) *notice.Notice {
	for i, id := range steps {
		if !s.isNeed(id, steps[(i+1)%len(steps)]) {
			return notice.New("The steps that are pinned cannot run first: %s.", s.chain(steps)).Use("first", "with what each step waits for before it, or with fewer steps")
		}
	}
	n := notice.New("The predecessors form a cycle: %s. Remove one of these links.", s.chain(steps))
	n.Flag = "after-column"
	return n
}

// stallNotice is for a cycle in the file's own plan.
func (s *wholeShop) stallNotice(stall *shop.CycleError) *notice.Notice {
	return notice.New("The file's order of rows cannot be run: %s. Move one of these rows, or use solve.", s.chain(stall.Steps))
}

func (s *wholeShop) noteStall(stall *shop.CycleError) {
	if stall != nil {
		s.note(notice.New("The rows cannot be run in the file's order, so there is no comparison with that. ksum evaluate says why."))
	}
}

// chain words a cycle of steps, each with its place in the file.
func (s *wholeShop) chain(steps []shop.StepID) string {
	const mostNamed = 8
	named := func(id shop.StepID) string {
		name := notice.Short(s.Jobs[id.Order].ID, 30)
		if len(s.steps[id.Order]) > 1 {
			name += " step " + notice.Short(s.step(id).Name, 30)
		}
		return name
	}
	placed := func(id shop.StepID) string {
		return fmt.Sprintf("%s (%s)", named(id), s.Book.Table.Place(int(s.step(id).Row), -1))
	}
	var links []string
	for i, id := range steps[:min(len(steps), mostNamed)] {
		next, link := steps[(i+1)%len(steps)], "waits for "
		if !s.isNeed(id, next) {
			link = "is on its machine behind "
		}
		if i == len(steps)-1 {
			links = append(links, link+named(next))
		} else {
			links = append(links, link+placed(next))
		}
	}
	if len(steps) > mostNamed {
		links = append(links, "leads back to "+named(steps[0]))
	}
	return placed(steps[0]) + " " + strings.Join(links, ", which ")
}
