package web

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/plan"
)

func TestDraftsOnlyImprove(t *testing.T) {
	_, url := start(t, roomy)
	steps, flags := routedFile(200)
	for name, c := range map[string]struct{ jobs, query string }{
		"one machine":  {ruledFile(400), "k=10&changeover=20"},
		"a whole shop": {steps, flags.Encode()},
	} {
		_, stream := ask(t, "POST", url+"/api/v1/plans?page=true&objective=tardiness&within=2s&"+c.query, c.jobs)
		var last []figure
		for line := range strings.Lines(stream) {
			var e struct {
				Event   string
				Summary summary
				Grid    struct{ Rows []any }
			}
			must(t, json.Unmarshal([]byte(line), &e))
			if e.Event != "draft" {
				continue
			}
			const late, total = 0, 2
			now := e.Summary.Figures
			if last != nil && (now[late].Amount > last[late].Amount || now[total].Amount > last[total].Amount) {
				t.Errorf("%s: %v came after %v", name, now, last)
			}
			if rows := strings.Count(c.jobs, "\n") - 1; len(e.Grid.Rows) != rows {
				t.Errorf("%s: a draft has %d of %d rows", name, len(e.Grid.Rows), rows)
			}
			last = now
		}
		if last == nil {
			t.Errorf("%s: no draft came", name)
		}
	}
}

func TestADraftWithAWorseFigureIsHeldBack(t *testing.T) {
	var w watch
	for _, c := range []struct {
		score plan.Score
		want  bool
	}{
		{plan.Score{Value: 9, Late: 5, Total: 20}, true},
		{plan.Score{Value: 8, Late: 6, Total: 20}, false},
		{plan.Score{Value: 8, Late: 5, Total: 21}, false},
		{plan.Score{Value: 10, Late: 1, Total: 10}, false},
		{plan.Score{Value: 8, Late: 5, Total: 19}, true},
		{plan.Score{Value: 9, Late: 5, Total: 19}, false},
	} {
		if w.takes(c.score) != c.want {
			t.Errorf("%+v: want %t", c.score, c.want)
		}
	}
}

func TestAShopsFirstDraftIsTheKnownPlan(t *testing.T) {
	_, url := start(t, roomy)
	steps, flags := routedFile(200)
	first := func(name, query, from string) json.RawMessage {
		for line := range strings.Lines(askForm(t, url+"/api/v1/plans?page=true&"+query+"&"+flags.Encode(), [2]string{jobsPart, steps}, [2]string{fromPart, from})) {
			var e struct {
				Event      string
				Placements json.RawMessage
			}
			must(t, json.Unmarshal([]byte(line), &e))
			if e.Event == name {
				return e.Placements
			}
		}
		t.Fatalf("no %s came", name)
		return nil
	}
	poor := first("result", "algorithm=spt", "[]")
	if !bytes.Equal(first("draft", "within=2s", string(poor)), poor) {
		t.Error("the first draft is another plan")
	}
}
