package jobfile

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

func where(conditions ...string) Options { return Options{Where: conditions} }

// beside gives the options one second file, whatever its name.
func beside(o Options, text string) Options {
	o.Open = func(string) ([]byte, error) { return []byte(text), nil }
	return o
}

const (
	orders    = "id,p,d,State,Qty,Bay\nA,1,2026-10-05,Done,900,M2\nB,2,2026-10-06 08:00,Open,1000,M10\nC,3,2026-10-07,,,M9"
	pieces    = "Order,Part,Qty,d\nA,Hinge,1000,5\nB,Latch,450,6"
	christmas = "BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY:Feast\nDTSTART;VALUE=DATE:19901006\nRRULE:FREQ=YEARLY\nEND:VEVENT\nEND:VCALENDAR"
)

var (
	byLetter  = Options{Columns: named{column.Duration: "C", column.Due: "D"}}
	byRate    = Options{Joins: []string{"rates.csv"}, Columns: named{column.Rate: "Pieces per hour"}}
	officeDay = []string{"Mon-Fri 8-16"}
)

// exports are likenesses of what real programs and shops write.
var exports = []fileCase{
	// The header
	{name: "a lucky word in a job", text: "Zlecenie;Kraj;Czas;Koniec\nZ1;PL;2;5\nZ2;PT;3;6\nZ3;D;4;7", options: byLetter, want: "1 2 5; 2 3 6; 3 4 7."},
	{name: "two lucky words in the last job", text: "Zakázka,Země,Čas,Konec,Typ\nZ1,CZ,2,5,A\nZ2,PT,3,6,D", options: byLetter, want: "1 2 5; 2 3 6."},
	{name: "jobs called as the columns are", text: "Nimi,Maa,Kesto,Takaraja\nB,FI,2,5\nC,FI,3,6\nD,SE,4,7", options: byLetter, want: "1 2 5; 2 3 6; 3 4 7."},
	{name: "a lucky word in a title", text: "Due dates\nРаботы,Цех,Часы,Срок\nА,1,2,5\nБ,1,3,6", options: byLetter, want: "1 2 5; 2 3 6.", mentions: "header is row 2"},
	{name: "a heading among the jobs", text: "Kod,Ülke,Süre,Bitiş\nA,TR,2,5\nSetup time,Due\nB,TR,3,6\nC,TR,3,6", options: byLetter, want: "1 2 5; 2 3 6; 3 3 6.", mentions: "Planned 3 of the 4 rows"},
	{name: "figures above the header", text: "Total time:,40,Due date:,2026-10-05\nKod,Ülke,Süre,Bitiş\nA,TR,2,5\nB,TR,3,6", options: byLetter, want: "1 2 5; 2 3 6."},
	{name: "a summary above the jobs", text: "Machine,Load,Free\nSaw,4,2\nMill,5,1\n\nJob,Duration,Due\nA,2,5", want: "A 2 5.", mentions: "3 rows above"},
	{name: "a column for each week", text: "Job,Duration,Due,41,42,43,44\nA,2,5,1,1,0,0\nB,3,6,0,1,1,1", want: "A 2 5; B 3 6."},
	{name: "no header, and no plain number", text: "A,x,2h,2026-10-05\nB,PT,3h,2026-10-06", options: byLetter, want: "1 2 24; 2 3 48."},
	{name: "a question names the header", text: "Kod,Ülke,Süre,Bitiş,a,b,c,e,f,g\nA,PT,2,5\nB,TR,3,6", want: "error", mentions: `"Kod", "Ülke", "Süre", "Bitiş", "a", "b", "c", "e", "f" and "g"`},
	{name: "a named row", text: "id,p,d\n\nid,d,p\nA,5,2", options: Options{HeaderRow: 3}, want: "A 2 5."},
	{name: "a named row that is empty", text: "id,p,d\n\nA,5,2", options: Options{HeaderRow: 2}, want: "error", mentions: "--header-row"},

	// Rows
	{name: "the counts add up", text: "id,p,d,m\nPhase one\nA,1,2,x\nB,1,2,y\nid,p,d,m\nC,?,2,x\nTotal,2,", options: Options{Where: []string{"m=x"}, SkipBadRows: true}, want: "A 1 2.",
		mentions: `Planned 1 of the 6 rows. Left out 1 as a total: row 7. Left out 1 for having no duration and no due date: row 2 ("Phase one"). Left out 1 as the header again: row 5. Left out 1 for not meeting m=x. Left out 1 for a bad cell: row 6.`},
	{name: "a first row of dashes", text: "id,p,d\nA,-,-\nB,1,2", want: "B 1 2.", mentions: `row 2 ("A")`},
	{name: "only bad rows", text: "id,p,d\nA,?,2", options: Options{SkipBadRows: true}, want: "error", mentions: "row 2"},
	{name: "a question is not skipped", text: "p\td\n2.400\t900\n1.500\t5", options: Options{SkipBadRows: true}, want: "error", mentions: "--decimal"},
	{name: "a row with a cell too many", text: "id,p,d\nA,1,5,9\nB,2,3\nC,2,3", options: Options{SkipBadRows: true}, want: "B 2 3; C 2 3.", mentions: "row 2"},
	{name: "components", text: "Auftrag;Vorgang;Komponente;Dauer;Termin\n7;10;x;2;5\n7;10;y;2;5", want: "7 2 5; 7 2 5.", mentions: "--unique Auftrag,Vorgang"},
	{name: "steps that take equally long", text: "Order,Operation,p,d\n7,10,2,5\n7,20,2,5", want: "7 2 5; 7 2 5.", omits: "--unique"},
	{name: "unique", text: "id,op,p,d\n7,10,2,5\n7,20,3,5\n7,10,2,5", options: Options{Unique: []string{"id,op"}}, want: "7 2 5; 7 3 5.", mentions: "Planned 2 of the 3"},
	{name: "unique loses no work", text: "id,op,p,d\n7,10,2,5\n7,20,3,5", options: Options{Unique: []string{"id"}}, want: "error", mentions: "not one job"},
	{name: "levels in any language", text: "Nr,Tijd,p,d,Laag\n1,a,7,9,1\n2,b,4,9,2\n3,c,3,8,2", want: "1 7 9", mentions: "--where 'Laag>1'"},
	{name: "numbered outline", text: "id,WBS,p,d\nA,1,5,9\nB,1.1,4,9\nC,1.2,3,8\nD,2,3,8", want: "A 5 9", mentions: "--where 'WBS!=1'"},
	{name: "ranks are no outline", text: "id,p,d,Rang\nA,5,9,1\nB,4,9,2\nC,3,8,2", want: "A 5 9", omits: "summaries"},
	{name: "steps on machines", text: "id,m,p,d\nA,x,1,2\nB,x,1,2\nA,y,1,2", options: Options{Columns: named{column.By: "m"}}, want: "x A", mentions: "the steps of A in turn"},

	// Conditions
	{name: "not", text: orders, options: where("State!=done"), want: "B 2 32; C 3 72."},
	{name: "neither", text: orders, options: where("State != Done", "State<>Open"), want: "C 3 72."},
	{name: "not blank", text: orders, options: where("State!="), want: "A 1 24; B 2 32."},
	{name: "not, misspelt", text: orders, options: where("State!=Dne"), want: "A 1 24; B", mentions: `No job has "Dne"`},
	{name: "numbers are not text", text: orders, options: where("Qty<1000"), want: "A 1 24."},
	{name: "a range", text: orders, options: where("p>1", "p<=150min"), want: "B 2 32."},
	{name: "text with numbers", text: orders, options: where("Bay>=m9"), want: "B 2 32; C 3 72."},
	{name: "up to a day", text: orders, options: where("d<=2026-10-06"), want: "A 1 24; B 2 32."},
	{name: "from a day", text: orders, options: where("d>=06.10.2026"), want: "B 2 32; C 3 72."},
	{name: "on a day", text: orders, options: where("d=6 Oct 2026"), want: "B 2 32."},
	{name: "after a time", text: orders, options: where("d>2026-10-06 08:00"), want: "C 3 72."},
	{name: "dates against a word", text: orders, options: where("d<tomorrow"), want: "error", mentions: "holds dates"},
	{name: "dates against a number", text: orders, options: where("d<5"), want: "error", mentions: "holds dates"},
	{name: "numbers against a word", text: orders, options: where("Qty<many"), want: "error", mentions: "holds numbers"},
	{name: "nothing left", text: orders, options: where("p>9"), want: "error", mentions: "No job is left"},
	{name: "a cell that cannot be compared", text: "p,d,n\n1,2,3\n1,2,x\n1,2,4", options: where("n>3"), want: "error", mentions: "row 3"},
	{name: "the due dates' order serves another column", text: "p,d,Made\n1,13/10/2026,02/03/2026\n2,14/10/2026,03/02/2026", options: where("Made>2026-03-01"), want: "1 1 216."},
	{name: "a sign in a name", text: "p,d,a<b\n1,2,x\n3,4,y", options: where("a<b=y"), want: "2 3 4."},
	{name: "codes stay apart", text: "p,d,m\n1,2,007\n3,4,7", options: where("m=7"), want: "2 3 4."},

	// Columns
	{name: "every column is named", text: "id,p,d,Kunde,,Notiz\nA,1,2,x,y,z", want: "A 1 2.", mentions: "Not used: Kunde, column E, Notiz."},
	{name: "a machine in any language", text: "id,p,d,Kone\nA,1,2,K1\nB,1,2,K2\nC,1,2,K1", want: "A 1 2", mentions: "--by Kone"},
	{name: "a machine inside a Chinese header", text: "id,p,d,分配机器\nA,1,2,L1\nB,1,2,L2", want: "A 1 2", mentions: "--by 分配机器"},
	{name: "machines that a condition leaves", text: "Machine,p,d\nx,1,2\ny,1,2\nz,1,2", options: where("Machine!=x"), want: "2 1 2; 3", mentions: "--by Machine"},
	{name: "machines as the key of a join", text: "Machine,Qty,d\nx,1,2\ny,1,2", options: beside(byRate, "Machine,Pieces per hour\nx,1\ny,2"), want: "1 1 2; 2 0.5 2.", mentions: "--by Machine"},
	{name: "a rate is no machine", text: "id,Machine speed,Line,p,d\nA,250,L1,1,2\nB,240,L2,1,2", want: "A 1 2", mentions: "--by Line"},
	{name: "an order's lines are no machines", text: "Line,p,d\n10,1,2\n20,1,2\n30,1,2", want: "1 1 2", omits: "--by"},
	{name: "a status by its cells", text: "id,p,d,Phase\nA,1,2,erledigt\nB,1,2,offen", want: "A 1 2", mentions: "--where 'Phase!=erledigt'"},
	{name: "predecessors by their cells", text: "id,p,d,Edeltäjä\nA,1,2,\nB,1,2,A", want: "A 1 2", mentions: "--after-column Edeltäjä"},
	{name: "release dates by their cells", text: "id,p,d,Alkaen\nA,1,2026-10-09,2026-10-07", want: "A 1 120", mentions: "--release-column Alkaen"},
	{name: "an id is nearly unique", text: "Order kind,Order ref,p,d\nZP,501,1,2\nZP,502,1,2\nZK,503,1,2", want: "501 1 2; 502"},
	{name: "a few products are no ids", text: "Product,p,d\nx,1,2\nx,1,3\ny,1,4\ny,1,5", want: "1 1 2; 2 1 3"},
	{name: "a length in metres", text: "Job,Length (m),d\nA,1200,2026-10-05", want: "error", mentions: "size of a product"},
	{name: "a length in minutes", text: "Job,Qty,Length (min),d\nA,9,2,5", want: "A 2 5."},
	{name: "a pattern is no unit", text: "Job,Hours,Date (m/d/y)\nA,2,10/6/26", want: "A 2 48."},
	{name: "a length alone", text: "Job,Length,d\nA,2,5", want: "A 2 5."},
	{name: "a time of day", text: "Job,Due,Time\nA,2026-10-05,14:30\nB,2026-10-05,09:00", want: "error", mentions: "time of day"},
	{name: "a time per piece", text: "Job,Menge,Zeit je Stück (min),d\nA,9,3,5", want: "error", mentions: "--quantity-column Menge"},
	{name: "a rate is no duration", text: "Job,Qty,Pieces per hour,d\nA,9,3,5", want: "error", mentions: "--rate-column"},
	{name: "the earlier of two dates", text: "Job,p,Datum,Levering\nA,1,2026-09-01,2026-10-05", want: "error", mentions: `"Levering" has later dates`},
	{name: "the later of two dates", text: "Job,p,Datum,Besteld\nA,1,2026-10-05,2026-09-01", want: "A 1 24."},

	// Units
	{name: "subscripts", text: "job,p_j,d_j\nA,2,2026-10-05", want: "A 2 24."},
	{name: "indices", text: "job,p[j],Due date (d_j)\nA,2,5", want: "A 2 5.", omits: "days"},
	{name: "an index after a name", text: "job,duration_j,due_j\nA,2,2026-10-05", want: "A 2 24."},
	{name: "French days", text: "OF;Durée (j);Échéance\nA;2;2026-10-05", want: "A 48 24."},
	{name: "a plural", text: "Job,Hour(s),Due\nA,2,2026-10-05", want: "A 2 24."},
	{name: "the setup's symbol", text: "Job,Processing time,Setup time (s),d\nA,2,1,5", options: Options{Columns: named{column.Setup: "C"}}, want: "A 3 5."},
	{name: "the setup's seconds", text: "Job,Duration (min),Setup (s),d\nA,2,30,5", options: Options{Columns: named{column.Setup: "C"}}, want: "A 2.5 5."},
	{name: "a symbol and a unit", text: "Job,Processing time (p) [min],Due\nA,30,2026-10-05", want: "A 0.5 24."},
	{name: "a stroke before the unit", text: "Job,Dauer / min,Termin\nA,30,2026-10-05", want: "A 0.5 24."},
	{name: "a symbol or days", text: "Job,Duration (h),Due (d)\nA,30,2", want: "error", mentions: "--due-unit"},
	{name: "due in days", text: "Job,Duration (h),Due (d)\nA,12,2", options: Options{DueUnit: "d", Day: "8h"}, want: "A 1.5 2."},
	{name: "days in cells", text: "Name,Duration,Due\nA,2 days?,2026-10-05", options: Options{Hours: officeDay}, want: "error", mentions: "--day"},
	{name: "working days", text: "Name,Dauer,Termin\nA,1d 4h,2026-10-05\nB,0.5 Tage,2026-10-05", options: Options{Hours: officeDay, Day: "8h"}, want: "A 12 8; B 4 8.", mentions: "40 hours a week"},
	{name: "weeks", text: "Name,Duration,Due\nA,1 wk,2026-10-05\nB,1w 1d,2026-10-05", options: Options{Hours: officeDay, Day: "7h"}, want: "A 35 8; B 42 8."},
	{name: "weeks of unknown length", text: "Name,Duration,Due\nA,1 wk,2026-10-05\nB,1h,2026-10-05", options: Options{SkipBadRows: true}, want: "error", mentions: "--day"},
	{name: "a rate for a day", text: "id,Qty,d\nA,50,2026-10-05", options: Options{Rate: "100/day", Hours: officeDay}, want: "error", mentions: "--day"},
	{name: "a rate for a working day", text: "id,Qty,d\nA,50,2026-10-05", options: Options{Rate: "100/day", Hours: officeDay, Day: "8h"}, want: "A 4 8."},
	{name: "a header in working days", text: "Duration (days),d\n2,2026-10-05", options: Options{Hours: officeDay, Day: "7h30"}, want: "1 15 8."},
	{name: "Jira", text: "Summary,Issue key,Issue id,Due date,Original estimate,Remaining Estimate,Σ Original Estimate\nx,Y-1,101,05/Oct/26 12:00 AM,1800,600,9000", want: "Y-1 0.5 24.", mentions: "Jira"},
	{name: "seconds from elsewhere", text: "Key,Estimate,Due\nY-1,7200,2026-10-05\nY-2,1800,2026-10-05", want: "error", mentions: "--unit s"},
	{name: "Odoo", text: "Work Order,Manufacturing Order,Expected Duration,Real Duration,Deadline\nCut,MO1,90.0,0,2026-10-05\nSew,MO1,30:00,0,2026-10-05", want: "Cut 1.5 24; Sew 0.5 24.", mentions: "Odoo"},
	{name: "long clocks", text: "id,p,d\nA,60:00,2026-10-05\nB,45:30,2026-10-05", want: "error", mentions: "--unit h or --unit min"},
	{name: "clocks beside bare minutes", text: "id,p,d\nA,1:30,2026-10-05\nB,45,2026-10-05", options: Options{Unit: "min"}, want: "A 1.5 24; B 0.75 24."},
	{name: "dots", text: "p;d\n1;06.10.2026", want: "1 1 48.", mentions: "day first"},
	{name: "dots, with the month first", text: "p;d\n1;10.06.2026\n1;10.13.2026", want: "1 1 48; 2 1 216.", omits: "day first"},

	// Quantities and second files
	{name: "one rate", text: pieces, options: Options{Rate: "300/h"}, want: "A 3.333333 5; B 1.5 6."},
	{name: "a time for a hundred", text: "id,Auflage,Min/100 Stk,d (h)\nA,1500,4,5", options: Options{Columns: named{column.Quantity: "B", column.Duration: "C"}}, want: "A 1 5."},
	{name: "rates in cells", text: "id,Qty,Speed,d\nA,600 pcs,5/min,5\nB,6,0/h,5", options: Options{SkipBadRows: true, Columns: named{column.Rate: "Speed"}}, want: "A 2 5.", mentions: "above 0"},
	{name: "a total of quantities", text: pieces + "\nTotal,,1450,", options: Options{Rate: "500/h"}, want: "A 2 5; B 0.9 6.", mentions: "as a total"},
	{name: "a time as a rate", text: "id,Qty,min/pc,d\nA,6,5,5", options: Options{Columns: named{column.Rate: "C"}}, want: "error", mentions: "not a rate"},
	{name: "a rate without a unit", text: pieces, options: Options{Rate: "500"}, want: "error", mentions: "500/h"},
	{name: "joined, with its own marks", text: pieces, options: beside(byRate, "Rates\nPart;Pieces per hour\nhinge;2.000\nLatch;112,5\nLatch;112,5"), want: "A 0.5 5; B 4 6."},
	{name: "joined by two columns", text: "Part,Bay,Qty,d\nx,1,10,5\nx,2,10,5", options: beside(byRate, "Bay,Part,Pieces per hour\n1,x,5\n2,x,10"), want: "1 2 5; 2 1 5."},
	{name: "a missing key", text: pieces, options: beside(byRate, "Part,Pieces per hour\nHinge,500"), want: "error", mentions: `row 3, column B ("Part"), "Latch" is not in "rates.csv"`},
	{name: "an ambiguous key", text: pieces, options: beside(byRate, "Part,Pieces per hour\nHinge,500\nLatch,3\nLatch,4"), want: "error", mentions: "rows 3 and 4"},
	{name: "a missing key is not filtered away", text: pieces, options: beside(Options{Joins: []string{"m.csv"}, Rate: "1/h", Where: []string{"Bay=x"}}, "Part,Bay\nHinge,x"), want: "error", mentions: "Latch"},
	{name: "a bad joined cell", text: pieces, options: beside(byRate, "Part,Pieces per hour\nLatch,fast\nHinge,5"), want: "error", mentions: "In rates.csv, row 2, column B"},
	{name: "no shared column", text: pieces, options: beside(byRate, "Teil,Pieces per hour\nHinge,500"), want: "error", mentions: "same name"},
	{name: "a plan gets new rates", text: "Order,Part,Qty,d,Pieces per hour (joined),position,start,end,lateness,tail\nA,Hinge,1000,5,500,1,0,2,-3,true",
		options: beside(byRate, "Part,Pieces per hour\nHinge,250"), want: "A 4 5."},
	{name: "a yearly event", text: "p,d\n1,2026-10-07\n1,2030-10-07", options: beside(Options{Closed: []string{"a.ics"}}, christmas), want: "1 1 48; 2 1 35016.", mentions: "2026-10-06 (Feast)"},
	{name: "events after the last due date", text: "p,d\n20000,2026-10-07", options: beside(Options{Closed: []string{"a.ics"}}, christmas), want: "1 20000 48.", mentions: "2028-10-06 (Feast)"},
}

func TestExports(t *testing.T) {
	for _, f := range exports {
		f.check(t)
	}
}

func TestAllBadCellsAreReported(t *testing.T) {
	const shown, listed = 20, 200 // in words, and for a program
	_, err := Read(t.Context(), []byte("id,p,d\nA,x,y\n\nB,1,2\nC,1,5,9\nD,-1,3"), Options{})
	n, ok := errors.AsType[*notice.Notice](err)
	if !ok {
		t.Fatalf("the error is %v", err)
	}
	var places []string
	for _, c := range n.Cells {
		if places = append(places, fmt.Sprint(c.Row, c.Column)); !strings.Contains(n.Text, c.Message) {
			t.Errorf("%q lacks %q", n.Text, c.Message)
		}
	}
	if want := []string{"2 1", "2 2", "5 2", "6 1"}; !slices.Equal(places, want) || !strings.Contains(n.Hint, "--skip-bad-rows") {
		t.Errorf("the cells are %q, want %q; the hint is %q", places, want, n.Hint)
	}
	_, err = Read(t.Context(), []byte("id,p,d\n"+strings.Repeat("A,x,1\n", 5000)), Options{})
	if n, _ = errors.AsType[*notice.Notice](err); len(n.Cells) != listed || strings.Count(n.Text, "In row") != shown {
		t.Errorf("%d cells are listed in %s", len(n.Cells), n.Text)
	}
}

// Whatever the settings, no row under the header goes unaccounted for.
func FuzzPicking(f *testing.F) {
	f.Add(orders, "d<=2026-10-06", "id", "")
	f.Add(orders, "Qty>=1h", "State,Bay", "id,Note\nA,x")
	f.Add(pieces, "Part!=Stay", "", "Part,p\nHinge,2\nHinge,3\nLatch,1:30")
	f.Fuzz(func(t *testing.T, text, condition, unique, second string) {
		o := Options{Start: "2026-10-05", SkipBadRows: true, Where: []string{condition}, Open: func(string) ([]byte, error) { return nil, fs.ErrNotExist }}
		if unique != "" {
			o.Unique = []string{unique}
		}
		if second != "" {
			o.Joins = []string{"second"}
			o = beside(o, second)
		}
		book, err := Read(t.Context(), []byte(text), o)
		if err != nil {
			return
		}
		jobs, rows, above := book.Groups[0].Jobs, len(book.Groups[0].Jobs), 0
		for _, n := range book.Notices {
			_, _ = fmt.Sscanf(n.Text, "Planned %d of the %d row", new(int), &rows)
			_, _ = fmt.Sscanf(n.Text, "The header is row %d, so %d row", new(int), &above)
		}
		// The header and a row of units are not counted, nor are ruled lines alone.
		if missing := book.Table.Rows() - above - rows; (missing < 0 || missing > 2) && len(text) < 1000 && !strings.ContainsAny(text, "=:+ ") && !strings.Contains(text, "--") {
			t.Errorf("%d rows of %d are accounted for: %v", rows, book.Table.Rows(), book.Notices)
		}
		for at := range book.Header {
			book.Typed(jobs[0], at)
		}
	})
}
