package jobfile

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
)

// summary reads a file as "id duration due" for each job, then the notices. An
// error stands in for all that. Dates count from Monday 5 October 2026, 00:00 UTC.
func summary(text string, o Options) string {
	o.Timezone = cmp.Or(o.Timezone, "UTC")
	book, err := Read(context.Background(), []byte(text), o)
	if err == nil && book.Dated && o.Start == "" {
		o.Start = "2026-10-05"
		book, err = Read(context.Background(), []byte(text), o)
	}
	if err != nil {
		return "error: " + err.Error()
	}
	var parts []string
	for _, group := range book.Groups {
		for _, job := range group.Jobs {
			due := "none"
			if job.HasDue {
				due = book.Scale.Exact(job.Due)
			}
			parts = append(parts, strings.TrimSpace(fmt.Sprintln(group.Name, job.ID, book.Scale.Exact(job.Duration), due)))
		}
	}
	return strings.Join(parts, "; ") + "." + fmt.Sprint(book.Notices)
}

type named = [column.Count]string

type fileCase struct {
	name, text string
	options    Options
	want       string // the summary's beginning
	mentions   string
	omits      string
}

func (f fileCase) check(t *testing.T) {
	t.Helper()
	got := summary(f.text, f.options)
	if !strings.HasPrefix(got, f.want) || !strings.Contains(got, f.mentions) || f.omits != "" && strings.Contains(got, f.omits) {
		t.Errorf("%s: got %s\nwant %s, mentioning %q and not %q", f.name, got, f.want, f.mentions, f.omits)
	}
}

var files = []fileCase{
	{name: "position is no guide", text: "Liefertermin;Bearbeitungszeit;Auftrag\n9;2;A", want: "A 2 9."},
	{name: "exact beats longer", text: "Job,Gross processing time,Processing time,Order date,Customer due date\nA,7,2,1,9", want: "A 2 9."},
	{name: "Chinese", text: "订单编号,加工时间(h),最晚交付日期\nA,2,2026年10月5日", want: "A 2 24."},
	{name: "French", text: "OF;Durée (min);Date de livraison\nA;90;6 oct. 2026 14h30", want: "A 1.5 38.5."},
	{name: "two candidates", text: "p,due date,deadline\n1,2,3", want: "error", mentions: "--due-column"},
	{name: "named by letter", text: "p,due date,deadline\n1,2,3", options: Options{Columns: named{column.Due: "C"}}, want: "1 1 3."},
	{name: "delivery only when named", text: "p,delivery time\n1,2", want: "error", mentions: "--delivery-column 'delivery time'"},
	{name: "setup is offered", text: "p,Setup time,d\n1,2,3", want: "1 1 3.", mentions: "--setup-column"},
	{name: "setup in its own unit", text: "Dauer (h),Rüstzeit (min),due (h)\n1,30,3\n1,,3", options: Options{Columns: named{column.Setup: "rustzeit"}}, want: "1 1.5 3; 2 1 3."},
	{name: "release dates", text: "p,d,Release date\n1,2,3", want: "1 1 2.", mentions: `"Release date" was not used`},
	{name: "no header", text: "A,3,5\nB,4,6", want: "error", mentions: "--duration-column"},
	{name: "no header, by number", text: "A,3,5\nB,4,6", options: Options{Columns: named{column.ID: "1", column.Duration: "2", column.Due: "3"}}, want: "A 3 5; B 4 6."},

	{name: "title, gap and total", text: "Due dates of week 3,,,\n,,,\n,id,p,d\n,A,1,2\n,B,2,3\n,Total,3,\nPrinted by the office", want: "A 1 2; B 2 3.", mentions: "total: row 6"},
	{name: "a total without a label", text: "id,p,d\nA,1,2\nB,2,3\n,3,", want: "A 1 2; B 2 3."},
	{name: "a job called Total", text: "id,p,d\nA,1,2\nTotal,5,3", want: "A 1 2; Total 5 3."},
	{name: "subtotals", text: "id,p,d\nA,2,5\nM1 Ergebnis,2,\nB,4,7\nC,1,7\nLathe Total,5,\nTotal,7,19\nAverage,3,6", want: "A 2 5; B 4 7; C 1 7."},
	{name: "a customer called Total", text: "Customer,id,p,d\nx,A,2,5\ny,B,3,5\nTotal Energies,C,4,", want: "A 2 5; B 3 5; C 4 none."},
	{name: "an order date is no id", text: "Fecha de pedido;Nº OT;Horas;Fecha de entrega\n01/02/2026;W1;2;13/10/2026", want: "W1 2 216."},
	{name: "time per piece", text: "Run time per piece,d\n3,5", want: "1 3 5.", mentions: "not multiplied"},
	{name: "minutes and seconds", text: "Duration (mm:ss),d\n12:30,5", want: "1 12.5 5."},
	{name: "hours with a dot", text: "Duration (hh.mm),d\n1.30,5\n2.3,5\n4,5", want: "1 1.5 5; 2 2.5 5; 3 4 5."},
	{name: "shifts", text: "Duration (shifts),d\n2,2026-10-05", want: "error", mentions: "--unit"},
	{name: "two unit columns", text: "Qty,Unit,Duration,Unit,Due\n5,PC,90,MIN,2026-10-05", want: "1 1.5 24."},
	{name: "date and time apart", text: "p,Due date,Due time\n1,2026-10-05,10:00\n1,2026-10-05,", want: "1 1 10; 2 1 24."},
	{name: "a pattern in the header", text: "p,Due (MM/DD/YYYY)\n1,10/06/2026", want: "1 1 48."},
	{name: "one machine in two spellings", text: "m,p,d\nLathe,1,2\nlathe,3,4", options: Options{Columns: named{column.By: "m"}}, want: "Lathe 1 1 2; Lathe 2 3 4."},
	{name: "repeated header and ids", text: "id,p,d\nA,1,2\nid,p,d\nA,2,3", want: "A 1 2; A 2 3."},
	{name: "row of units", text: "id,duration,due\n,min,h\nA,90,2", want: "A 1.5 2."},
	{name: "Markdown", text: "|id|p|d|\n|--|--:|--|\n|#1|1|2|\n# later", want: "#1 1 2."},
	{name: "blank due date", text: "id,p,d\nA,1,\nB,2,3", want: "A 1 none; B 2 3.", mentions: "not counted: A"},
	{name: "blank duration", text: "id,p,d\nA,,3", want: "error", mentions: "row 2, column B"},
	{name: "unquoted decimal comma", text: "id,p,d\nA,1,5,9\nB,2,3\nC,2,3", want: "error", mentions: "row 2"},
	{name: "on its side", text: "Job,A,B\nProcessing time,1,2\nDue date,3,4", want: "A 1 3; B 2 4."},
	{name: "on its side, with spaces", text: "  7 8 9\np 1 2 3\nd 4 5 6", want: "7 1 4; 8 2 5; 9 3 6."},
	{name: "error on its side", text: "Job,A,B\np,1,x\nd,3,4", want: "error", mentions: "row 2, column C"},

	{name: "count, then jobs", text: "3\n1 -2\n3 4\n5 6\n\nRDD=0.2\nTF=0.2\n", want: "1 1 -2; 2 3 4; 3 5 6."},
	{name: "count, with weights", text: "1\n1 2 3", want: "1 1 2.", mentions: `"w" was not used`},
	{name: "huge count", text: "99999999999999999999\n1 2", want: "error", mentions: "at most 2,000,000"},
	{name: "OR-Library", text: "1 2 9\n9 3 4 5\n6 9 9 7 8", options: Options{ORLib: 2, Options: table.Options{Instance: 2}}, want: "1 5 7; 2 6 8."},

	{name: "marks", text: "p;d\n1.234,5;1.000\n2 000;(3)\n1,5e2;−4", want: "1 1234.5 1000; 2 2000 -3; 3 150 -4."},
	{name: "float noise", text: "p,d\n22.687999999999999,0.30000000000000004", want: "1 22.688 0.3."},
	{name: "long integers stay exact", text: "p,d\n1,123456789012345678", want: "1 1 123456789012345678."},
	{name: "which mark", text: "p\td\n2.400\t900", want: "error", mentions: "--decimal"},
	{name: "thousands beside whole numbers", text: "p\td\n2.400\t1\n900\t1\n1.234\t1", want: "1 2400 1; 2 900 1; 3 1234 1.", mentions: "thousands mark"},
	{name: "commas separate, so points are decimal", text: "p,d\n4.250,\"1,234\"\n2,90", want: "1 4.25 1234; 2 2 90."},
	{name: "mark given", text: "p\td\n2.400\t900", options: Options{Decimal: "comma"}, want: "1 2400 900."},
	{name: "rounding", text: "p,d\n0.333333333333333,5000000", want: "1 0.3333333333", mentions: "rounded"},
	{name: "too large", text: "p,d\n1e30,1", want: "error", mentions: "too large"},
	{name: "negative", text: "p,d\n-1,1", want: "error", mentions: "negative"},

	{name: "durations", text: "p,d\n2h30m,5\n45 min,1d\n1:45,5\n1h30,5\nPT20M,5\n2,5", want: "1 2.5 5; 2 0.75 24; 3 1.75 5; 4 1.5 5; 5 0.333333 5; 6 2 5."},
	{name: "unit column", text: "p,unit,d\n30,min,2026-10-05\n2,hrs,2026-10-05", want: "1 0.5 24; 2 2 24."},
	{name: "a column of pieces is no unit", text: "p,unit,d\n30,pcs,2026-10-05", want: "1 30 24.", mentions: "read as hours"},
	{name: "days of unknown length", text: "Duration (days),d\n2,2026-10-05", options: Options{Hours: []string{"8-16"}}, want: "error", mentions: "--day"},
	{name: "days of 8 hours", text: "Duration (days),d\n2,2026-10-05", options: Options{Hours: []string{"8-16"}, Unit: "8h"}, want: "1 16 8."},

	{name: "day first", text: "p,d\n1,06.10.2026\n1,13.10.26", want: "1 1 48; 2 1 216."},
	{name: "month first, whatever the language", text: "Dauer,Liefertermin\n1,10/6/2026 2:30 PM\n1,10/13/2026 12:00 AM", want: "1 1 38.5; 2 1 192."},
	{name: "month names", text: "p;d\n1;Tue, October 6th, 2026\n1;6 de octubre de 2026\n1;06-Okt-26", want: "1 1 48; 2 1 48; 3 1 48."},
	{name: "offsets", text: "p,d\n1,2026-10-05T12:00:00.000Z\n1,2026-10-05T12:00+02:00\n1,2026-10-04", want: "1 1 12; 2 1 10; 3 1 0."},
	{name: "both orders", text: "p,d\n1,13/10/2026\n1,10/13/2026", want: "error", mentions: "one way"},
	{name: "order from another machine", text: "m,p,d\nx,1,06/10/2026\ny,1,13/10/2026", options: Options{Where: []string{"m=x"}}, want: "1 1 48."},
	{name: "year first or last", text: "p,d\n1,26-10-13", options: Options{Start: "2026-10-05"}, want: "error", mentions: "--date-order ymd"},
	{name: "no such day", text: "p,d\n1,2026-02-30", want: "error", mentions: "not a day"},
	{name: "far date", text: "p,d\n1,9999-12-31", want: "error", mentions: "1900 to 2999"},
	{name: "endless work", text: "p,d\n1e12,2026-10-05", want: "error", mentions: "year 3000"},
	{name: "number among dates", text: "p,d\n1,5\n1,2026-10-05", want: "error", mentions: "row 2"},
	{name: "day numbers", text: "p,d\n1,46300\n1,46300.5", options: Options{Start: "2026-10-05"}, want: "1 1 24; 2 1 12."},
	{name: "times of day", text: "p,d\n1,14:30", options: Options{Start: "2026-10-05 08:00"}, want: "1 1 6.5."},
	{name: "clock change", text: "p,d\n1,2026-10-25", options: Options{Start: "2026-10-25", Timezone: "Europe/Berlin"}, want: "1 1 25."},
	{name: "closed, and due before the start", text: "p,d\n1,2026-10-01\n1,2026-10-12",
		options: Options{Hours: []string{"Mon-Fri 8-16"}, Closed: []string{"2026-10-06..2026-10-07,2026-10-09"}}, want: "1 1 -8; 2 1 24."},

	{name: "several machines", text: "Machine,p,d\n1,1,2\n2,3,4", want: "1 1 2; 2 3 4.", mentions: "--by Machine"},
	{name: "by machine", text: "Machine,p,d\nx,1,2\ny,3,4\nx,5,6", options: Options{Columns: named{column.By: "machine"}}, want: "x 1 1 2; x 3 5 6; y 2 3 4."},
	{name: "where", text: "m,s,p,d\nx,a,1,2\ny,a,3,4\nz,a,?,?\nx,b,5,6", options: Options{Where: []string{"m=X", "m = y", "s=a"}}, want: "1 1 2; 2 3 4."},
	{name: "where nothing", text: "m,p,d\nx,1,2", options: Options{Where: []string{"m=q"}}, want: "error", mentions: `are "x"`},
}

func TestFiles(t *testing.T) {
	for _, f := range files {
		f.check(t)
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range slices.Concat(files, exports) {
		f.Add(file.text, "Mon-Fri 8-16", "2026-10-07", uint8(0))
	}
	f.Fuzz(func(t *testing.T, text, hours, closed string, orlib uint8) {
		book, err := Read(t.Context(), []byte(text), Options{Start: "2026-10-05", Hours: []string{hours}, Closed: []string{closed}, ORLib: int(orlib)})
		if err != nil {
			return
		}
		for _, job := range book.Groups[0].Jobs {
			if job.Duration < 0 || job.ID == "" {
				t.Errorf("read the job %+v", job)
			}
			for column := range book.Header {
				book.Typed(job, column)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, kind := range []string{"integers", "dates"} {
		for _, n := range []int{250_000, 500_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/n=%d", kind, n), func(b *testing.B) {
				data := bytes.NewBufferString("id;p;d\n")
				for j, job := range generate.Hard(n, 1).Make() {
					if kind == "integers" {
						fmt.Fprintf(data, "J%d;%d;%d\n", j, job.Duration, job.Due)
					} else {
						fmt.Fprintf(data, "J%d;%d,5;%s\n", j, job.Duration, time.Unix(1.8e9+60*job.Due, 0).Format("02.01.2006 15:04"))
					}
				}
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read(b.Context(), data.Bytes(), Options{Unit: "min", Timezone: "Europe/Berlin", Hours: []string{"Mon-Fri 6-22"}}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
