package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

func TestWorkbookIsRepeatable(t *testing.T) {
	const jobs = "id,p,d\nA,30,2026-10-05\nB,1,2026-10-09"
	first := written(t, jobs, plan.Settings{}, XLSX)
	for range 10 {
		if !bytes.Equal(written(t, jobs, plan.Settings{}, XLSX), first) {
			t.Fatal("the same plan gave other bytes")
		}
	}
}

func TestWorkbookKeepsTextOrSaysWhatItLost(t *testing.T) {
	long := strings.Repeat("😀", 20_000) // each counts twice
	ids := []string{"a\x1b\x00\r\n<&>b", "_x0041_x0042_", "_x0041\x01", long}
	var jobs []map[string]any
	for i, id := range ids {
		jobs = append(jobs, map[string]any{"id": id, "p": 1, "d": i})
	}
	text, _ := json.Marshal(jobs)
	plans, err := planned(string(text), plan.Settings{K: "1"})
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	var notes string
	if err := plans.Write(&out, XLSX, Options{Note: func(n *notice.Notice) { notes += n.Text }}); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(notes, "cut in 1 cell, first in B5") || !strings.Contains(notes, "_x001B_ in 2 cells, first in B2") {
		t.Errorf("the notes are %q", notes)
	}
	book, err := jobfile.Read(t.Context(), out.Bytes(), jobfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ids[3] = strings.Repeat("😀", 16_383)
	for i, job := range book.Groups[0].Jobs {
		if job.ID != ids[i] {
			t.Errorf("%.30q reads back as %.30q", ids[i], job.ID)
		}
	}
}

func BenchmarkLongPlan(b *testing.B) {
	var text strings.Builder
	text.WriteString("id,p,d\n")
	for j := range 100_000 {
		fmt.Fprintf(&text, "J%d,%d,%d\n", j, 1+j%97, 40*j)
	}
	plans, err := planned(text.String(), plan.Settings{K: "1"})
	if err != nil {
		b.Fatal(err)
	}
	for _, format := range []Format{Table, XLSX} {
		b.Run(string(format), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := plans.Write(io.Discard, format, Options{AllRows: true}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
