package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestASearchThatRunsOutOfMemoryProvesNoWrongValue(t *testing.T) {
	const reached = -641_699
	r := solved(t, strings.Fields("solve testdata/solver/false-optimal.csv -k all --weight-column W --after-column Aft --threads 1 --memory-limit 4920477 --time-limit 1s")...)
	if bound, err := r.LowerBound.Int64(); err != nil || bound > reached {
		t.Errorf("the value %s is %s with the bound %s, but an order has %d", r.Value, r.Status, r.LowerBound, reached)
	}
}

func TestAQuoteIsProvedOnlyOnceTiesAreBroken(t *testing.T) {
	for limit, wantProof := range map[string]bool{"1MiB": false, "1GiB": true} {
		stdout, _, _ := run(t, strings.Fields("why testdata/solver/quote.csv J0 -k 1 --release-column Rel --threads 1 --format json --memory-limit "+limit)...)
		var why struct {
			Quote struct {
				End    int
				Proved bool
			}
		}
		if err := json.Unmarshal([]byte(stdout), &why); err != nil || why.Quote.Proved && why.Quote.End != 303 || wantProof && !why.Quote.Proved {
			t.Errorf("within %s the quote is %+v (%v), want 303", limit, why.Quote, err)
		}
	}
}

// written puts a header and n rows in a file.
func written(t *testing.T, header string, n int, row func(i int) string) string {
	t.Helper()
	var text strings.Builder
	text.WriteString(header + "\n")
	for i := range n {
		text.WriteString(row(i) + "\n")
	}
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(text.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// waiting is n jobs, each after up to so many of those before it.
func waiting(t *testing.T, n, predecessors int) string {
	return written(t, "id,p,d,after", n, func(i int) string {
		row := fmt.Sprintf("J%d,%d,%d,", i, 1+i*37%100, i*7919%(30*n))
		for before := max(0, i-predecessors); before < i; before++ {
			row += fmt.Sprintf("J%d;", before)
		}
		return row
	})
}

func TestOneChainIsProvedWithoutASearch(t *testing.T) {
	if r := solved(t, "solve", waiting(t, 20_000, 1), "--after-column", "after", "--time-limit", "1ns"); r.Status != "optimal" {
		t.Errorf("the only valid order is %s", r.Status)
	}
}

func TestPredecessorsCountTowardTheLimits(t *testing.T) {
	jobs := waiting(t, 1000, 200)
	if _, stderr, code := run(t, "export", jobs, "--after-column", "after"); code == exitOK || !strings.Contains(stderr, "179,900 predecessors") {
		t.Errorf("export exits with %d: %s", code, stderr)
	}
	if r := solved(t, "solve", jobs, "--after-column", "after", "--memory-limit", "3MiB"); !strings.Contains(strings.Join(r.Notices, ""), "more than the memory limit") {
		t.Errorf("the notices are %q", r.Notices)
	}
}

func TestATableOfChangeoversCountsOnceTowardTheMemoryLimit(t *testing.T) {
	const families = 600
	header := "from"
	for f := range families {
		header += fmt.Sprint(",F", f)
	}
	table := written(t, header, families, func(f int) string { return fmt.Sprint("F", f, strings.Repeat(",5", families)) })
	jobs := written(t, "id,p,d,colour,machine", 10*families, func(i int) string { return fmt.Sprintf("J%d,1,1,F%d,M%d", i, i%families, i/families) })
	within := func(limit string) (stderr string, code int) {
		_, stderr, code = run(t, "solve", jobs, "--family-column", "colour", "--changeovers", table, "--by", "machine", "--time-limit", "1ns", "--memory-limit", limit)
		return stderr, code
	}
	if stderr, code := within("8MiB"); code == exitOK || !strings.Contains(stderr, "table of changeovers takes more memory") {
		t.Errorf("within 8 MiB it exits with %d: %s", code, stderr)
	}
	// A copy for each of the ten machines would take 29 MB.
	if stderr, code := within("24MiB"); code != exitOK || strings.Contains(stderr, "more than the memory limit") {
		t.Errorf("within 24 MiB it exits with %d: %s", code, stderr)
	}
}
