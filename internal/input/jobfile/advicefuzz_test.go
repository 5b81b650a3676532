package jobfile

import (
	"errors"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/notice"
)

// Advice is tried on whatever the file holds, and second tables may hold anything too.
func FuzzAdviceAndTables(f *testing.F) {
	const jobs = "Job,Op,Machine,Hours,Unit,Due,Qty,Lot,Crew,Colour,Die,Rush,Release,Predecessors,Material,Component,Status\n" +
		"A,10,M1,2,h,5,9,2,2,red,d1,Y,1,,m1,m2,Open\nA,20,M1/M2,,min,ASAP,4,3,,red,d1,N,,B,m1,,Done\nB,10,Outside,3,d,9,1,1,1,blue,d2,,30,,m2,,Open\n"
	seconds := []string{"machine,from,to,time,unit\nM1,red,red,1,h\n,*,*,30,min\n", "In minutes\nTo \\ From,red,*\nred,,1\nblue,3,4\n", "Job,Setup\n,min\nA,1\nB,2\n"}
	choices := [][]string{{"by", "Machine"}, {"machine-column", "Machine", "order-column", "Job"}, {"family-column", "Colour", "changeovers", "second"},
		{"family-column", "Die"}, {"quantity-column", "Qty", "batch-column", "Lot"}, {"crew-column", "Crew"}, {"weight-column", "Rush"},
		{"release-column", "Release", "unit-of", "Due=d"}, {"unit", "ms"}, {"after-column", "Predecessors"}, {"start", "2027-03-01"}}
	for i := range len(choices) + 1 {
		f.Add(jobs, seconds[i%len(seconds)], uint16(1<<i|i))
	}
	f.Fuzz(func(t *testing.T, text, second string, chosen uint16) {
		o := Options{Timezone: "UTC", DefaultDuration: "1h", WholeDays: true, Open: func(string) ([]byte, error) { return []byte(second), nil }}
		for i, settings := range choices {
			for pair := range slices.Chunk(settings, 2) {
				if chosen&(1<<i) != 0 {
					o.set(pair[0], pair[1])
				}
			}
		}
		if chosen>>len(choices)&1 != 0 {
			o.Joins = []string{"one", "two"}
		}
		book, err := Read(t.Context(), []byte(text), o)
		if _, isWorded := errors.AsType[*notice.Notice](err); err != nil && !isWorded {
			t.Fatalf("the error %v is not worded for the user", err)
		}
		if err != nil {
			return
		}
		for _, group := range book.Groups {
			for j, job := range group.Jobs {
				if job.Duration < 0 || group.Between != nil && group.Rules[j].Family >= len(group.Between) {
					t.Fatalf("%+v has no valid duration or family", job)
				}
			}
		}
	})
}
