package plan

import (
	"context"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
)

// draftTime is shared among the machines whose search has not reported yet.
const draftTime = 20 * time.Millisecond

// Draft makes plans to show while Solve is at work on the same book, from the last
// progress of each machine by its title. It fails if one has no valid order yet.
func (r *Request) Draft(ctx context.Context, book *jobfile.Book, latest map[string]ksum.Progress) ([]*Plan, error) {
	machines, err := r.Machines(book)
	if err != nil {
		return nil, err
	}
	plans := make([]*Plan, len(machines))
	for i, m := range machines {
		plans[i], err = r.newPlan(m, func(p *Plan) (err error) {
			best := latest[m.Title()].Best()
			if len(best.Order) == 0 {
				quick := ksum.Options{Threads: 1, TimeLimit: draftTime / time.Duration(len(machines)), MemoryLimit: max(1, r.MemoryLimit/8)}
				if best, err = ksum.Solve(ctx, m.Problem, quick); err != nil {
					return err
				}
			}
			if err := p.compare(); err != nil {
				return err
			}
			return p.adopt(best, r.chooseBest)
		})
		if err != nil {
			return nil, err
		}
	}
	return plans, nil
}
