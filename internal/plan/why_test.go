package plan

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
)

// randomShop has up to six jobs, and each rule now and then.
func randomShop(random *rand.Rand) (text string, s Settings) {
	sometimes := func(value int) string { return map[bool]string{true: strconv.Itoa(value)}[random.IntN(4) == 0] }
	n := 2 + random.IntN(5)
	text = "id,p,d,w,r,latest,after,colour\n"
	for j := range n {
		due, after := strconv.Itoa(random.IntN(4*n)), ""
		if j > 0 && random.IntN(6) == 0 {
			due = ""
		}
		if j > 0 && random.IntN(3) == 0 {
			after = fmt.Sprint("J", random.IntN(j))
		}
		text += fmt.Sprintf("J%d,%d,%s,%d,%s,%s,%s,c%d\n", j, random.IntN(8), due, random.IntN(4), sometimes(random.IntN(12)), sometimes(4+random.IntN(6*n)), after, random.IntN(2))
	}
	s = Settings{K: []string{"1", "2", "50%", "all"}[random.IntN(4)], Objective: []string{"lateness", "tardiness", "late-count"}[random.IntN(3)], TimeLimit: "0"}
	for _, rule := range []struct {
		role column.Role
		name string
	}{{column.Weight, "w"}, {column.Release, "r"}, {column.Deadline, "latest"}, {column.After, "after"}, {column.Family, "colour"}} {
		if random.IntN(4) == 0 {
			s.File.Columns[rule.role] = rule.name
		}
	}
	if s.File.Columns[column.Family] != "" {
		s.File.Changeover = "2"
	}
	if random.IntN(4) == 0 {
		s.First = []string{fmt.Sprint("J", random.IntN(n))}
	}
	return text, s
}

func eachOrder(order []int, n int, visit func([]int)) {
	if len(order) == n {
		visit(order)
	}
	for j := range n {
		if !slices.Contains(order, j) {
			eachOrder(append(slices.Clip(order), j), n, visit)
		}
	}
}

func read(t *testing.T, text string, s Settings) (*Request, *jobfile.Book) {
	t.Helper()
	r, err := s.Request()
	if err != nil {
		t.Fatal(err)
	}
	book, err := jobfile.Read(t.Context(), []byte(text), r.File)
	if err != nil {
		t.Fatal(err, "\n", text)
	}
	return r, book
}

// endsWithout plans the file less one row, as a user would.
func endsWithout(t *testing.T, text string, s Settings, id string) map[string]int64 {
	s.File.Where, s.First = []string{"id!=" + id}, slices.DeleteFunc(slices.Clone(s.First), func(first string) bool { return first == id })
	r, _ := s.Request()
	book, err := jobfile.Read(t.Context(), []byte(text), r.File)
	if err != nil {
		return nil
	}
	plans, err := r.Solve(t.Context(), book)
	if err != nil {
		return nil // no other job has a due date
	}
	ends := map[string]int64{}
	for _, o := range plans[0].Orders {
		ends[o.ID] = o.End
	}
	return ends
}

func TestWhyAgainstEnumeration(t *testing.T) {
	const none = math.MaxInt64
	random, seen := rand.New(rand.NewPCG(13, 1)), map[string]int{}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for range 1500 {
		text, s := randomShop(random)
		r, book := read(t, text, s)
		jobs := book.Groups[0].Jobs
		j := random.IntN(len(jobs))
		why, err := r.Why(t.Context(), book, Subject{ID: jobs[j].ID})
		if err != nil {
			if _, err := r.Solve(t.Context(), book); err == nil {
				t.Fatalf("why refuses what solve plans:\n%s%+v", text, s)
			}
			continue
		}
		problem, before := why.machine.whole(), endsWithout(t, text, s, jobs[j].ID)
		best, earliest, kept, quote := int64(none), int64(none), int64(none), int64(none)
		soonest := int64(none)
		eachOrder(problem.First, len(jobs), func(order []int) {
			e, _ := ksum.Evaluate(problem, order)
			if slices.ContainsFunc(e.Broken, func(b ksum.Breach) bool { return b.Job != j || b.Late == 0 }) {
				return
			}
			end, harmless := e.End[slices.Index(order, j)], true
			for place, i := range order {
				harmless = harmless && (i == j || e.Lateness[place] <= 0 || e.End[place] <= before[jobs[i].ID])
			}
			if earliest = min(earliest, end); harmless {
				quote = min(quote, end)
			}
			if len(e.Broken) == 0 && end == why.Earliest.Amount {
				soonest = min(soonest, e.Value)
			}
			if len(e.Broken) == 0 {
				if best = min(best, e.Value); end <= jobs[j].Due {
					kept = min(kept, e.Value)
				}
			}
		})
		figure := func(amount, less int64) Figure {
			if amount == none {
				return Figure{Proved: true}
			}
			return Figure{amount - less, true, true}
		}
		want := [3]Figure{figure(earliest, 0), figure(kept, best), figure(quote, 0)}
		if !jobs[j].HasDue {
			want[1] = Figure{}
		}
		if got := [3]Figure{why.Earliest, why.Keep.Figure, why.Quote}; got != want || why.Value != best {
			t.Fatalf("%s: got %v and %d, want %v and %d\n%s%+v", jobs[j].ID, got, why.Value, want, best, text, s)
		}
		if got, want := why.Soonest.Figure, figure(soonest, best); got != want {
			t.Fatalf("%s: its earliest end costs %v, want %v\n%s%+v", jobs[j].ID, got, want, text, s)
		}
		if why.Keep.Amount > 0 && problem.Objective == ksum.Tardiness && len(why.Keep.Slips) == 0 {
			t.Fatalf("%s: a cost with no job that slips\n%s", jobs[j].ID, text)
		}
		// What a stopped search calls proved must be right all the same.
		if cut, err := r.Why(stopped, book, Subject{Row: j + 2}); err == nil {
			for i, got := range []Figure{cut.Earliest, cut.Keep.Figure} {
				if got.Proved && got != want[i] {
					t.Fatalf("%s, stopped: got %v, want %v\n%s%+v", jobs[j].ID, got, want[i], text, s)
				}
			}
		}
		seen[fmt.Sprint(why.Keep.Found, why.Keep.Amount > 0, why.Quote.Found)]++
	}
	if len(seen) < 6 {
		t.Errorf("only these kinds of answer came up: %v", seen)
	}
}
