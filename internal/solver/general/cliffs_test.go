package general

import (
	"cmp"
	"context"
	"encoding/csv"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

// load reads a file of testdata, whose jobs are named by their numbers or letters.
func load(t *testing.T, name string, k int, tardiness bool) sequence.Instance {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	rows, _ := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatal(name, err)
	}
	in := sequence.Instance{K: k, Tardiness: tardiness, Rules: &sequence.Rules{Current: sequence.NoFamily}}
	for _, row := range rows[1:] {
		cell := func(column string) string {
			return append(row, "")[(slices.Index(rows[0], column)+len(row)+1)%(len(row)+1)]
		}
		number := func(column string, blank int64) int64 {
			if value, err := strconv.ParseInt(cell(column), 10, 64); err == nil {
				return value
			}
			return blank
		}
		rule := sequence.Rule{Weight: number("W", 1), Release: number("Rel", 0), Deadline: number("Dl", sequence.NoDeadline), Undated: cell("Due") == ""}
		if family := cell("Fam"); family != "" {
			rule.Family, rule.Changeover = int(family[len(family)-1]), number("Own", 1)
		}
		for _, id := range strings.FieldsFunc(cell("Aft"), func(r rune) bool { return r == 'J' || r == ';' }) {
			j, _ := strconv.Atoi(id)
			rule.After = append(rule.After, j)
		}
		in.Jobs, in.Rules.Jobs = append(in.Jobs, sequence.Job{Duration: number("Duration", 0), Due: number("Due", 0)}), append(in.Rules.Jobs, rule)
	}
	return in
}

// within solves an instance and breaks its ties, with at most about the given work.
func within(in sequence.Instance, work int64) (result anytime.Result, spent int64) {
	panel := steer.NewPanel()
	ctx, options := panel.StopAt(steer.With(context.Background(), panel), work), anytime.Options{Threads: 2, Memory: limit.NewAccount(plenty)}
	result, err := Solve(ctx, in, options)
	if err == nil && result.Stopped == nil && len(in.Jobs) <= ExactTies {
		order := slices.Clone(result.Orders[0])
		_ = Polish(ctx, in, order, options)
		result.Stopped = BreakTies(ctx, in, order, result.Thresholds, options)
	}
	return result, panel.Work()
}

// tinyWork is about a fifth of a second's.
const tinyWork = 200_000_000

func TestEasyProblemsAreProvedWithLittleWork(t *testing.T) {
	t.Parallel()
	chains := load(t, "chains-26.csv", 18, false)
	chains.Rules.Current = '1'
	for name, c := range map[string]struct {
		in            sequence.Instance
		optimum, work int64
	}{
		"near-zero-5":     {load(t, "near-zero-5.csv", 2, false), 3, tinyWork},
		"near-zero-8":     {load(t, "near-zero-8.csv", 6, false), 2, tinyWork},
		"near-zero-plain": {load(t, "near-zero-plain.csv", 6, false), 5, tinyWork},
		"chains-30":       {load(t, "chains-30.csv", 20, false), 882, 3e9},
		"chains-26":       {chains, 12356, 3e9},
	} {
		if result, work := within(c.in, c.work); result.Stopped != nil || result.Values[0] != c.optimum {
			t.Errorf("%s: %v and %v after the work %d (%v), want %d", name, result.Values, result.Bounds, work, result.Stopped, c.optimum)
		}
	}
}

func TestOneRuleAmongThousandsOfJobsCostsLittle(t *testing.T) {
	t.Parallel()
	for name, reached := range map[string]int64{"one-promise.csv": 5_512_714, "one-release.csv": 5_533_794} {
		result, _ := within(load(t, name, 500, true), 10_000_000)
		if value, bound := result.Values[0], result.Bounds[0]; value > reached || sequence.Gap(value, bound) > 0.01 {
			t.Errorf("%s: %d with the bound %d, want at most %d within 1%%", name, value, bound, reached)
		}
	}
}

// tinyProblems have up to 12 jobs and any mix of rules, with due dates shifted until the
// optimum is near 0. In every other one they are then shifted further, to make it negative.
func tinyProblems(count int) (problems []sequence.Instance) {
	random := rand.New(rand.NewPCG(9, 9))
	for len(problems) < count {
		n := 4 + random.IntN(9)
		in := oracle.RandomShop(random, n)
		if random.IntN(2) == 0 {
			in = oracle.RandomWithRules(random, n)
		}
		in.Tardiness = false
		shift := func(by int64) {
			for j := range in.Jobs {
				in.Jobs[j].Due += by
			}
		}
		for range 2 { // with weights, the jobs that count change with the shift
			result, _ := within(in, tinyWork)
			if result.Values == nil || !in.Fits() {
				break
			}
			var weight int64
			ends, _ := oracle.Ends(in, result.Orders[0])
			for place, j := range result.Orders[0] {
				if rule := &in.Rules.Jobs[j]; !rule.Undated && rule.Weight*(ends[place]-in.Jobs[j].Due) >= in.Threshold(result.Orders[0]) {
					weight += rule.Weight
				}
			}
			shift(result.Values[0] / max(1, weight))
		}
		shift(int64(len(problems)%2) * random.Int64N(sequence.Work(in.Jobs)/int64(n)+1))
		if in.Fits() {
			problems = append(problems, in)
		}
	}
	return problems
}

func TestNoTinyProblemTakesMuchWork(t *testing.T) {
	t.Parallel()
	for _, in := range tinyProblems(oracle.Rounds(150)) {
		if result, work := within(in, tinyWork); result.Stopped != nil {
			t.Errorf("%s: %v and %v after the work %d", describe(in), result.Values, result.Bounds, work)
		}
	}
}

// BenchmarkTiny ranks many by their work, and times the ten hardest.
func BenchmarkTiny(b *testing.B) {
	type ranked struct {
		in   sequence.Instance
		work int64
	}
	var problems []ranked
	for _, in := range tinyProblems(1500) {
		_, work := within(in, 10*tinyWork)
		problems = append(problems, ranked{in, work})
	}
	slices.SortFunc(problems, func(x, y ranked) int { return cmp.Compare(y.work, x.work) })
	var slowest time.Duration
	for b.Loop() {
		slowest = 0
		for _, p := range problems[:10] {
			began := time.Now()
			within(p.in, 10*tinyWork)
			slowest = max(slowest, time.Since(began))
			b.Logf("work %d in %v: %s", p.work, time.Since(began), describe(p.in))
		}
	}
	b.ReportMetric(slowest.Seconds(), "s/slowest")
	b.ReportMetric(float64(problems[0].work), "work/hardest")
}
