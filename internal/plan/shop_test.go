package plan

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/shop"
)

// readShop reads a file with flags that hold no spaces.
func readShop(t *testing.T, text, flags string) (*Request, *jobfile.Book) {
	t.Helper()
	var s Settings
	if err := s.Flags().Parse(strings.Fields(flags)); err != nil {
		t.Fatal(err)
	}
	return read(t, text, s)
}

const stepFlags = "--order-column order --step-column step --machine-column machine "

// tinyShop is a file of up to six steps, and apart from the reader the problem that it means.
func tinyShop(random *rand.Rand) (text, flags string, p shop.Problem) {
	const mostSteps = 6
	p = shop.Problem{Machines: make([]shop.Machine, 2), Objective: ksum.Objective(random.IntN(2)), K: 1 + random.IntN(2)}
	text = "order,step,machine,p,d,w,r,latest,after,colour,cooling\n"
	changeover := int64(random.IntN(2))
	for o, steps := 0, 0; steps < mostSteps-1; o++ {
		order := shop.Order{Due: random.Int64N(14), Release: random.Int64N(2) * random.Int64N(5)}
		weight, deadline, latest, after := 1+random.Int64N(3), int64(ksum.NoDeadline), "", ""
		if random.IntN(6) == 0 {
			deadline = 6 + random.Int64N(20)
			latest = fmt.Sprint(deadline)
		}
		if o > 0 && random.IntN(5) == 0 {
			order.After = []shop.Predecessor{{Order: random.IntN(o)}}
			after = fmt.Sprint("W", order.After[0].Order)
		}
		for s := range 1 + random.IntN(2) {
			step := shop.Step{Family: random.IntN(2), Changeover: changeover, Wait: random.Int64N(2) * random.Int64N(3)}
			duration, where := random.Int64N(6), random.IntN(3)
			for _, machine := range [][]int{{0}, {1}, {0, 1}}[where] {
				step.Modes = append(step.Modes, shop.Mode{Machine: machine, Duration: duration})
			}
			text += fmt.Sprintf("W%d,%d,%s,%d,%d,%d,%d,%s,%s,c%d,%d\n", o, s+1, []string{"A", "B", "A;B"}[where], duration, order.Due, weight, order.Release, latest, after, step.Family, step.Wait)
			order.Steps = append(order.Steps, step)
			steps++
		}
		p.Orders, p.Weights, p.Deadlines = append(p.Orders, order), append(p.Weights, weight), append(p.Deadlines, deadline)
	}
	flags = stepFlags + "--weight-column w --release-column r --deadline-column latest --after-column after --wait-column cooling --family-column colour --time-limit 0"
	return text, fmt.Sprintf("%s --changeover %d -k %d --objective %v", flags, changeover, p.K, p.Objective), p
}

// eachPlan visits every plan that can be run.
func eachPlan(p shop.Problem, visit func(shop.Evaluation)) {
	plan := make(shop.Plan, len(p.Machines))
	var insert func(order, step int)
	insert = func(order, step int) {
		if order == len(p.Orders) {
			if e, err := shop.Evaluate(p, plan); err == nil {
				visit(e)
			}
			return
		}
		if step == len(p.Orders[order].Steps) {
			insert(order+1, 0)
			return
		}
		for _, mode := range p.Orders[order].Steps[step].Modes {
			before := plan[mode.Machine]
			for place := range len(before) + 1 {
				plan[mode.Machine] = slices.Insert(slices.Clone(before), place, shop.StepID{Order: order, Step: step})
				insert(order, step+1)
			}
			plan[mode.Machine] = before
		}
	}
	insert(0, 0)
}

// figuresByEnumeration gives the best value, and the earliest end, the cost of keeping and the quote
// of order j. before has the ends of the others in the plan without it.
func figuresByEnumeration(p shop.Problem, j int, before map[string]int64) (best int64, figures [3]Figure) {
	const none = math.MaxInt64
	best = none
	least := [3]int64{none, none, none}
	eachPlan(p, func(e shop.Evaluation) {
		if slices.ContainsFunc(e.Broken, func(b ksum.Breach) bool { return b.Job != j }) {
			return
		}
		harmless := true
		for i, end := range e.End {
			harmless = harmless && (i == j || e.Lateness[i] <= 0 || end <= before[fmt.Sprint("W", i)])
		}
		least[0] = min(least[0], e.End[j])
		if harmless {
			least[2] = min(least[2], e.End[j])
		}
		if len(e.Broken) == 0 {
			best = min(best, e.Value)
		}
		if len(e.Broken) == 0 && e.Lateness[j] <= 0 {
			least[1] = min(least[1], e.Value)
		}
	})
	for i, amount := range least {
		figures[i].Proved = true
		if amount != none {
			figures[i].Amount, figures[i].Found = amount, true
		}
	}
	if figures[1].Found {
		figures[1].Amount -= best
	}
	return best, figures
}

func TestWhyInAShopAgainstEnumeration(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(21, 1)), map[string]int{}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for range 120 {
		text, flags, p := tinyShop(random)
		r, book := readShop(t, text, flags)
		j := random.IntN(len(p.Orders))
		id := fmt.Sprint("W", j)
		if _, err := r.Solve(t.Context(), book); err != nil {
			continue
		}
		why, err := r.Why(t.Context(), book, Subject{ID: id})
		if err != nil {
			t.Fatalf("why refuses what solve plans: %v\n%s%s", err, text, flags)
		}
		rest, restBook := readShop(t, text, flags+" --where order!="+id)
		without, err := rest.Solve(t.Context(), restBook)
		if err != nil {
			continue
		}
		before := map[string]int64{}
		for _, o := range without[0].Orders {
			before[o.ID] = o.End
		}
		best, want := figuresByEnumeration(p, j, before)
		if got := [3]Figure{why.Earliest, why.Keep.Figure, why.Quote}; got != want || why.Value != best {
			t.Fatalf("%s: got %v and %d, want %v and %d\n%s%s", id, got, why.Value, want, best, text, flags)
		}
		if len(why.Steps) != len(p.Orders[j].Steps) || why.Steps[len(why.Steps)-1].End != why.End {
			t.Fatalf("%s: its steps are not those of the best plan\n%s%s", id, text, flags)
		}
		// What a stopped search calls proved must be right all the same.
		if cut, err := r.Why(stopped, book, Subject{ID: id}); err == nil {
			for i, got := range []Figure{cut.Earliest, cut.Keep.Figure, cut.Quote} {
				if got.Proved && got != want[i] {
					t.Fatalf("%s, stopped: got %v, want %v\n%s%s", id, got, want[i], text, flags)
				}
			}
		}
		seen[fmt.Sprint(why.Keep.Found, why.Keep.Amount > 0, why.Quote.Found)]++
	}
	if len(seen) < 4 {
		t.Errorf("only these kinds of answer came up: %v", seen)
	}
}

// lanesOf writes a plan as in "A: W1/10 0-2, W2/10 2-3; B: ...".
func lanesOf(p *Plan) string {
	var lanes []string
	for _, lane := range p.Lanes {
		var steps []string
		for _, s := range lane.Steps {
			steps = append(steps, fmt.Sprintf("%s/%s %d-%d", s.Order.ID, s.Visit.Name, s.Start, s.End))
		}
		lanes = append(lanes, lane.Name+": "+strings.Join(steps, ", "))
	}
	slices.Sort(lanes)
	return strings.Join(lanes, "; ")
}

func TestEvaluateFollowsTheRows(t *testing.T) {
	for name, c := range map[string]struct{ rows, flags, want string }{
		"sorted by machine": {"W2,20,B,1,9\nW1,20,B,1,9\nW1,10,A,2,9\nW2,10,A,3,9", "",
			"A: W1/10 0-2, W2/10 2-5; B: W2/20 5-6, W1/20 6-7"},
		"a choice ends first": {"W1,10,A,4,9\nW2,10,A;B,3,9\nW3,10,A;B,2,9\nW4,10,A;B,1,9", "",
			"A: W1/10 0-4, W4/10 4-5; B: W2/10 0-3, W3/10 3-5"},
		"a held row keeps its turn": {"W1,20,A;B,1,9\nW2,10,A,1,9\nW1,10,C,5,9", "",
			"A: W1/20 5-6, W2/10 6-7; B: ; C: W1/10 0-5"},
		"a row with a choice is passed": {"W1,20,A;B,1,9\nW1,10,A,2,9", "",
			"A: W1/10 0-2, W1/20 2-3; B: "},
		"pins come first": {"W1,10,A,2,9\nW1,20,B,1,9\nW2,10,A;B,3,9\nW3,10,A,1,9", "--first W3,W2",
			"A: W3/10 0-1, W1/10 1-3; B: W2/10 0-3, W1/20 3-4"},
		"a pin by row waits for its order": {"W2,10,B,3,9\nW1,10,A,2,9\nW1,20,B,1,9", "--first-row 4",
			"A: W1/10 0-2; B: W1/20 2-3, W2/10 3-6"},
		"crossed": {"W1,20,B,1,9\nW2,20,A,1,9\nW1,10,A,2,9\nW2,10,B,3,9", "",
			"The file's order of rows cannot be run: W1 step 20 (row 2) waits for W1 step 10 (row 4), which is on its machine behind W2 step 20 (row 3), " +
				"which waits for W2 step 10 (row 5), which is on its machine behind W1 step 20. Move one of these rows, or use solve."},
	} {
		r, book := readShop(t, "order,step,machine,p,d\n"+c.rows, stepFlags+c.flags)
		plans, err := r.Evaluate(t.Context(), book)
		got := fmt.Sprint(err)
		if err == nil {
			got = lanesOf(plans[0])
		}
		if got != c.want {
			t.Errorf("%s: got\n%s, want\n%s", name, got, c.want)
		}
		if _, err := r.Solve(t.Context(), book); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestLoadsAddUp(t *testing.T) {
	const text = "order,step,machine,p,d,colour\nW1,10,A,2,0,red\nW2,10,A,3,0,blue\nW1,20,B,6,0,red\nW2,20,B,1,0,red\n"
	r, book := readShop(t, text, stepFlags+"-k all --family-column colour --changeover 1")
	plans, err := r.Evaluate(t.Context(), book)
	if err != nil {
		t.Fatal(err)
	}
	// W2 waits 2 and a changeover for A, and then from 6 to 8 for B.
	want := []Load{{Busy: 5, Changeover: 1, Idle: 3, Waiting: 3}, {Busy: 7, Idle: 2, Waiting: 2}}
	for i, lane := range plans[0].Lanes {
		if lane.Load != want[i] {
			t.Errorf("%s: got %+v, want %+v", lane.Name, lane.Load, want[i])
		}
	}
}

// Steps of no time tie on their start, and must be listed in an order that gives the plan again.
func TestAShopsStepsAreListedAsTheyRun(t *testing.T) {
	const machineColumn = 2
	random, checked := rand.New(rand.NewPCG(22, 1)), 0
	for range 200 {
		text, flags, _ := tinyShop(random)
		text = regexp.MustCompile(`([AB]),[12],`).ReplaceAllString(text, "$1,0,")
		r, book := readShop(t, text, flags)
		plans, err := r.Solve(t.Context(), book)
		if err != nil || len(plans[0].Lanes) < 2 || len(plans[0].Lanes[0].Steps)*len(plans[0].Lanes[1].Steps) == 0 {
			continue
		}
		listed := strings.Join(book.Header, ",")
		for _, step := range plans[0].Steps {
			cells := slices.Clone(book.Table.Texts(int(step.Job().Row)))
			cells[machineColumn] = step.Visit.Lane.Name
			listed += "\n" + strings.Join(cells, ",")
		}
		r, book = readShop(t, listed, flags)
		again, err := r.Evaluate(t.Context(), book)
		if err != nil || lanesOf(again[0]) != lanesOf(plans[0]) {
			t.Fatalf("%s does not come again (%v) from\n%s\n%s", lanesOf(plans[0]), err, listed, flags)
		}
		checked++
	}
	if checked < 100 {
		t.Errorf("only %d plans were checked", checked)
	}
}
