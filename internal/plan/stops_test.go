package plan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/dev/stops"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// shopFile writes an instance as a user would have it.
func shopFile(in sequence.Instance) (text string, s Settings) {
	text = "id,p,d,w,r,latest,after,colour,change\n"
	for j, job := range in.Jobs {
		rule, latest, after := in.Rules.Jobs[j], "", ""
		if rule.Deadline != sequence.NoDeadline {
			latest = fmt.Sprint(rule.Deadline)
		}
		for _, i := range rule.After {
			after += fmt.Sprintf("J%d;", i)
		}
		text += fmt.Sprintf("J%d,%d,%d,%d,%d,%s,%s,c%d,%d\n", j, job.Duration, job.Due, rule.Weight, rule.Release, latest, after, rule.Family, rule.Changeover)
	}
	s = Settings{K: fmt.Sprint(in.K), TimeLimit: "0", Threads: 1}
	if in.Tardiness {
		s.Objective = "tardiness"
	}
	c := &s.File.Columns
	c[column.Weight], c[column.Release], c[column.Deadline], c[column.After], c[column.Family], c[column.Changeover] = "w", "r", "latest", "after", "colour", "change"
	return text, s
}

// A claimer runs one command, and writes down all that it says.
type claimer func(context.Context, *stops.Ledger, Request, *jobfile.Book) error

func TestNoCommandClaimsTooMuchWhereverItStops(t *testing.T) {
	for name, claim := range map[string]claimer{"solve and drafts": claimPlans, "frontier": claimFrontier, "why": claimWhy} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(19, 1))
			sweep := stops.New(t, random)
			for range oracle.Rounds(6) {
				text, s := shopFile(oracle.RandomShop(random, 10))
				r, book := read(t, text, s)
				sweep.Run(fmt.Sprintf("%s%+v", text, s), 8, func(ctx context.Context, ledger *stops.Ledger) {
					err := claim(ctx, ledger, *r, book)
					if _, refusal := errors.AsType[*notice.Notice](err); err != nil && !refusal {
						ledger.Fail(err)
					}
				})
			}
		})
	}
}

// In this file the best plan without J0 has ties that only the exact search breaks.
func TestAQuoteRestsOnBrokenTiesWhereverItStops(t *testing.T) {
	text, err := os.ReadFile("../cli/testdata/solver/quote.csv")
	if err != nil {
		t.Fatal(err)
	}
	s := Settings{K: "1", TimeLimit: "0", Threads: 1}
	s.File.Columns[column.Release] = "Rel"
	r, book := read(t, string(text), s)
	sweep := stops.New(t, rand.New(rand.NewPCG(19, 2)))
	for range oracle.Rounds(8) { // each stops at other visits
		sweep.Run("quote.csv", math.MaxInt, func(ctx context.Context, ledger *stops.Ledger) {
			if err := claimWhy(ctx, ledger, *r, book); err != nil {
				ledger.Fail(err)
			}
		})
	}
}

// claimOrder writes down whether a valid order was found, or proved not to exist.
func claimOrder(ledger *stops.Ledger, err error) {
	if err == nil {
		ledger.Value("a valid order", 0)
	} else if strings.Contains(err.Error(), "be kept") {
		ledger.Impossible("a valid order")
	}
}

func claimPlans(ctx context.Context, ledger *stops.Ledger, r Request, book *jobfile.Book) error {
	var latest ksum.Progress
	r.Progress = func(_ string, _ cell.Scale, progress ksum.Progress) { latest = progress }
	plans, err := r.Solve(ctx, book)
	claimOrder(ledger, err)
	if err != nil {
		return err
	}
	ledger.Bracket("the value", plans[0].LowerBound, plans[0].Score.Value)
	drafts, err := r.Draft(context.Background(), book, map[string]ksum.Progress{"": latest})
	if err == nil {
		ledger.Bracket("the value", drafts[0].LowerBound, drafts[0].Score.Value)
	}
	return err
}

func claimFrontier(ctx context.Context, ledger *stops.Ledger, r Request, book *jobfile.Book) error {
	frontiers, err := r.Frontier(ctx, book)
	claimOrder(ledger, err)
	if err != nil {
		return err
	}
	for _, point := range frontiers[0].Points {
		ledger.Bracket(fmt.Sprint("k = ", point.K), point.LowerBound, point.Value)
	}
	return nil
}

func claimWhy(ctx context.Context, ledger *stops.Ledger, r Request, book *jobfile.Book) error {
	why, err := r.Why(ctx, book, Subject{ID: "J0"})
	if err != nil {
		return err
	}
	for name, figure := range map[string]Figure{"the earliest end": why.Earliest, "the cost of keeping": why.Keep.Figure, "the quote": why.Quote, "the value": {why.Value, true, why.Optimal}} {
		switch {
		case figure.Proved && figure.Found:
			ledger.Bracket(name, figure.Amount, figure.Amount)
		case figure.Proved:
			ledger.Impossible(name)
		case figure.Found && (name == "the earliest end" || name == "the value"): // the others rest on a plan that is not proved
			ledger.Value(name, figure.Amount)
		}
	}
	return nil
}
