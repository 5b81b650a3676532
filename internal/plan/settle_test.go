package plan

import (
	"context"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/shop"
)

func TestAnUndecidedShopFreesStepsAndThenDropsPromises(t *testing.T) {
	const written = "id,duration,due,position,machine,start,end,lateness,tail,plan_pin,plan_promise\nA,2,9,1,Machine,0,2,-7,true,1,yes\nB,3,9,2,Machine,2,5,-4,true,,yes\n"
	ctx, settings := context.Background(), new(Settings)
	previous, err := PreviousSource(ctx, "plan", func(string) ([]byte, error) { return []byte(written), nil }, 1<<30)
	if err != nil {
		t.Fatal(err)
	}
	flags := settings.Flags()
	settings.File.Machines = "Machine=1"
	r, err := settings.Recall(flags, previous)
	if err != nil {
		t.Fatal(err)
	}
	book, err := r.Read(ctx, []byte("id,duration,due\nA,2,9\nB,3,9\n"))
	if err != nil {
		t.Fatal(err)
	}
	var pins []bool
	_, err = onShop(r, book, func(s *wholeShop, _ ksum.Options) (*Plan, error) {
		pins = append(pins, s.hasPins())
		if s.problem.Deadlines[1] == ksum.NoDeadline {
			return nil, nil
		}
		return nil, missedError{ksum.ErrNoOrder, []ksum.Breach{{Job: 1, Late: 1}}, shop.Plan{{{Order: 0}, {Order: 1}}}}
	})
	p := book.Previous
	if err != nil || len(pins) != 3 || !pins[0] || pins[1] || len(p.Promises) != 1 || len(p.Dropped) != 1 || p.Dropped[0].ID != "B" {
		t.Errorf("got %v after searches with pins %v, and %+v", err, pins, p)
	}
}
