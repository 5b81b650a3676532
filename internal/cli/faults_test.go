package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// A fault is a case of an expected.json in or under testdata/faults: a likeness of a real file
// that is easily misread, with the arguments of ksum solve and the right result.
type fault struct {
	File string
	Args []string

	Value   *float64
	N       *int
	HasID   string         `json:"has_id"`
	HasEnds []float64      `json:"has_ends"`
	OrEnds  []float64      `json:"or_ends"` // the same in another unit
	Ends    map[string]any // by id, a number or a time

	NoticeMentions  mentions `json:"notice_mentions"`
	NeverSays       mentions `json:"never_says"`        // in a notice or an error
	ErrorMentions   mentions `json:"error_mentions"`    // there must be no result
	OrErrorMentions mentions `json:"or_error_mentions"` // a refusal will also do
}

// mentions are written as one string or a list.
type mentions []string

func (m *mentions) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	return json.Unmarshal(data, (*[]string)(m))
}

func (m mentions) check(t *testing.T, text string) {
	t.Helper()
	for _, words := range m {
		if !strings.Contains(text, words) {
			t.Errorf("no mention of %q in %q", words, text)
		}
	}
}

func (m mentions) checkAbsent(t *testing.T, text string) {
	t.Helper()
	for _, words := range m {
		if strings.Contains(text, words) {
			t.Errorf("%q is mentioned in %q", words, text)
		}
	}
}

// eachFault runs a test on every case, in the folder of its files.
func eachFault(t *testing.T, test func(fault, *testing.T)) {
	lists, err := filepath.Glob("testdata/faults/*/expected.json")
	must(t, err)
	for _, list := range append(lists, "testdata/faults/expected.json") {
		t.Run(filepath.Base(filepath.Dir(list)), func(t *testing.T) {
			t.Chdir(filepath.Dir(list))
			var faults []fault
			data, err := os.ReadFile("expected.json")
			decoder := json.NewDecoder(bytes.NewReader(data))
			decoder.DisallowUnknownFields()
			if err = errors.Join(err, decoder.Decode(&faults)); err != nil || len(faults) == 0 {
				t.Fatal("no cases:", err)
			}
			for _, f := range faults {
				t.Run(f.File, func(t *testing.T) { test(f, t) })
			}
		})
	}
}

func TestFaults(t *testing.T) { eachFault(t, fault.check) }

func (f fault) check(t *testing.T) {
	stdout, stderr, code := run(t, slices.Concat([]string{"solve", f.File, "--format", "json"}, f.Args)...)
	f.NeverSays.checkAbsent(t, stderr)
	if refusal := slices.Concat(f.ErrorMentions, f.OrErrorMentions); code != exitOK && stdout == "" && len(refusal) > 0 {
		// The file's name leads the message, and is no mention.
		refusal.check(t, strings.TrimPrefix(stderr, "ksum: "+f.File))
		return
	}
	var r struct {
		result
		Machines []result
	}
	if err := json.Unmarshal([]byte(stdout), &r); err != nil || code != exitOK || len(f.ErrorMentions) > 0 {
		t.Fatalf("%v exits with %d: %s", f.Args, code, stderr)
	}
	for _, machine := range r.Machines {
		r.Schedule = append(r.Schedule, machine.Schedule...)
	}
	if value, err := r.Value.Float64(); f.Value != nil && (err != nil || !near(value, *f.Value)) {
		t.Errorf("%v: the value is %s, want %v", f.Args, r.Value, *f.Value)
	}
	if f.N != nil && r.N != *f.N {
		t.Errorf("%v: n is %d, want %d", f.Args, r.N, *f.N)
	}
	f.checkSchedule(t, r.result)
	f.NoticeMentions.check(t, strings.Join(r.Notices, "\n"))
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

func (f fault) checkSchedule(t *testing.T, r result) {
	lastEnds, ends := map[string]any{}, make([]float64, len(r.Schedule))
	for i, job := range r.Schedule {
		var end any
		must(t, json.Unmarshal(job.End, &end))
		lastEnds[job.ID] = end
		ends[i], _ = end.(float64)
	}
	if f.HasID != "" && lastEnds[f.HasID] == nil {
		t.Errorf("%v: no id %q in %v", f.Args, f.HasID, lastEnds)
	}
	if f.HasEnds != nil && !slices.EqualFunc(ends, f.HasEnds, near) && !slices.EqualFunc(ends, f.OrEnds, near) {
		t.Errorf("%v: the ends are %v, want %v", f.Args, ends, f.HasEnds)
	}
	for id, want := range f.Ends {
		if lastEnds[id] != want {
			t.Errorf("%v: %s ends at %v, want %v", f.Args, id, lastEnds[id], want)
		}
	}
}

func TestDayNumbersOf1904ReadBackFromCSV(t *testing.T) {
	written, flags := filepath.Join(t.TempDir(), "plan.csv"), []string{"--start", "2026-10-05 08:00", "-k", "1"}
	run(t, append([]string{"solve", "testdata/faults/day-numbers-1904.xlsx", "-o", written}, flags...)...)
	if r := solved(t, append([]string{"evaluate", written}, flags...)...); r.Value != "-13" {
		t.Errorf("the value became %s", r.Value)
	}
}

func TestAPlanOfAnExportReadsBack(t *testing.T) {
	t.Chdir("testdata/faults")
	for _, line := range []string{
		"pieces.csv --quantity-column Qty --rate 700/h",
		"pieces.csv --join rates.csv --rate-column E",
		"time-per-piece.csv --quantity-column B --duration-column C",
		"row-per-component.csv --unique Order,Operation",
		"section-row.csv --skip-bad-rows",
		"where-not.csv --where State!=Done --where Due<6",
		"due-in-days.csv --duration-column B --due-column C --unit h --due-unit d",
		"jira-seconds.csv",
		"minutes-seconds.csv --unit min",
		"titled.csv --header-row 3 --where Released>2027-02-02 --day 8h --hours 8-4",
	} {
		file, flags := strings.Fields(line)[0], append(strings.Fields(line)[1:], "--start", "2027-03-01")
		want := solved(t, append([]string{"solve", file}, flags...)...)
		for _, name := range []string{"plan.csv", "plan.xlsx"} {
			written := filepath.Join(t.TempDir(), name)
			run(t, append([]string{"solve", file, "-o", written}, flags...)...)
			if got := solved(t, append([]string{"evaluate", written}, flags...)...); got.Value != want.Value || !reflect.DeepEqual(got.Schedule, want.Schedule) {
				t.Errorf("%s reads back from %s as\n%s, want\n%s", line, name, got.Schedule, want.Schedule)
			}
		}
	}
}

// A workbook needs no flags and no second file, whatever it took to read the export.
func TestEveryFaultReadsBackFromItsWorkbook(t *testing.T) {
	eachFault(t, func(f fault, t *testing.T) {
		written := filepath.Join(t.TempDir(), "plan.xlsx")
		_, _, code := run(t, slices.Concat([]string{"solve", f.File}, f.Args, []string{"-o", written})...)
		if code != exitOK {
			return
		}
		want, _, _ := plannedWork(t, append([]string{f.File}, f.Args...))
		got, _, said := plannedWork(t, []string{written})
		if !maps.Equal(got, want) {
			t.Errorf("%v reads back as %v, want %v: %s", f.Args, got, want, said)
		}
		if f.Value == nil {
			return
		}
		if value, _ := solved(t, "evaluate", written).Value.Float64(); !near(value, *f.Value) {
			t.Errorf("%v reads back with the value %v, want %v", f.Args, value, *f.Value)
		}
	})
}
