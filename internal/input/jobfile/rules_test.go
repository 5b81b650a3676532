package jobfile

import (
	"cmp"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/column"
)

// withSecond offers one second file, called times.csv.
func withSecond(o Options, text string) Options {
	o.Start, o.Timezone = cmp.Or(o.Start, "2026-10-05"), "UTC"
	o.Open = func(name string) ([]byte, error) {
		if name != "times.csv" {
			return nil, fs.ErrNotExist
		}
		return []byte(text), nil
	}
	return o
}

// ruleSummary lists each job's id with the rules that it has, then any matrix and the notices.
func ruleSummary(book *Book) string {
	var parts []string
	for _, group := range book.Groups {
		for j, rule := range group.Rules {
			text := group.Jobs[j].ID
			add := func(has bool, name string, value any) {
				if has {
					text += fmt.Sprint(" ", name, "=", value)
				}
			}
			add(book.Uses.Weights, "w", book.WeightScale.Exact(rule.Weight))
			add(rule.Release.Given, "r", book.Scale.Exact(rule.Release.Ticks))
			add(rule.Deadline.Given, "D", book.Scale.Exact(rule.Deadline.Ticks))
			add(len(rule.After) > 0, "after", rule.After)
			add(book.Uses.Families, "f", rule.Family)
			add(rule.Changeover > 0, "s", book.Scale.Exact(rule.Changeover))
			parts = append(parts, text)
		}
		for _, row := range book.Groups[0].Between {
			times := make([]string, len(row))
			for to, time := range row {
				times[to] = book.Scale.Exact(time)
			}
			parts = append(parts, fmt.Sprint(times))
		}
	}
	return strings.Join(parts, "; ") + "." + fmt.Sprint(book.Notices)
}

const (
	painted   = "id,p (h),d,f\nA,1,1,red\nB,1,1,Blue\nC,1,1,RED"
	lekinText = "Shop: Single\nJob: A 1\n RGB: 1;2;3\n Release: 2\n Due: 4\n Weight: 3\n Oper: Saw;4;A\n\nJob: B\n Due: 5\n Oper: Saw;3;A\n"
	setupText = "Begin Problem Specification\nProcess Times:\n2\n3\nWeights:\n0\n4\nDuedates:\n2\n3\nSetup Times:\n-1 0 5\n-1 1 1\n0 1 7\n1 0 6\nEnd Problem Specification"
)

var (
	weighted = Options{Columns: named{column.Weight: "w"}}
	windowed = Options{Columns: named{column.Release: "r", column.Deadline: "x"}}
	chained  = Options{Columns: named{column.After: "after"}}
	tabled   = Options{Columns: named{column.Family: "f"}, Changeovers: "times.csv"}
)

var ruleFiles = []struct {
	name, text, second string
	options            Options
	want, mentions     string
}{
	{name: "weights", text: "p;d;w\n1;1;0,25\n1;1;\n1;1;0", options: weighted, want: "1 w=0.25; 2 w=1; 3 w=0."},
	{name: "negative weight", text: "p,d,w\n1,1,-1", options: weighted, want: "error", mentions: "row 2, column C"},
	{name: "words need a list", text: "p,d,w\n1,1,High", options: weighted, want: "error", mentions: "--weights"},
	{name: "codes", text: "p,d,Prio\n1,1,1\n1,1,low\n1,1,", options: Options{Weights: "1=5; Low=0,5"}, want: "1 w=5; 2 w=0.5; 3 w=1."},
	{name: "a code with no weight", text: "p,d,Prio\n1,1,2", options: Options{Weights: "1=5"}, want: "error", mentions: "no weight in the list"},
	{name: "a code twice", text: "p,d,Prio\n1,1,a", options: Options{Weights: "a=5,A=1"}, want: "error", mentions: "once"},
	{name: "a rank", text: "p,d,Priority\n1,1,2", options: Options{Columns: named{column.Weight: "Priority"}}, want: "1 w=2.", mentions: "1 is often the most urgent"},
	{name: "long weights are rounded", text: "p,d,w\n1,1000000000,0.333333333333333", options: weighted, want: "1 w=0.33333333.", mentions: "weights were rounded"},
	{name: "heavy weights round the times", text: "p,d,w\n0.123456789012,100,1000000000", options: weighted, want: "1 w=1000000000.", mentions: "numbers were rounded to 6"},

	{name: "start and end of a day", text: "p,d,r,x\n1,2026-10-09,2026-10-06,2026-10-06\n1,2026-10-09,,", options: windowed, want: "1 r=24 D=48; 2."},
	{name: "windows in their own units", text: "p (h),d,r (min),x\n1,1,30,2d", options: windowed, want: "1 r=0.5 D=48."},
	{name: "a number beside dates", text: "p,d,r,x\n1,2026-10-09,3,", options: windowed, want: "error", mentions: `column C ("r"), "3" is not a date`},
	{name: "dates beside numbers", text: "p,d,r,x\n1,9,,2026-10-09", options: windowed, want: "error", mentions: `the column "x" holds dates`},
	{name: "one column settles another", text: "p,d,r,x\n1,10/07/2026,10/06/2026,10/13/2026", options: windowed, want: "1 r=24 D=216."},
	{name: "columns that disagree", text: "p,d,r,x\n1,13/10/2026,,10/13/2026", options: windowed, want: "error", mentions: "one way"},
	{name: "a header that disagrees", text: "p,d,r (MM/DD/YYYY),x\n1,13/10/2026,10/06/2026,", options: windowed, want: "error", mentions: "one way"},
	{name: "waiting past the calendar", text: "p,d,r,x\n100,2026-10-09,2999-12-31,", options: windowed, want: "error", mentions: "year 3000"},
	{name: "every due date is hard", text: "p,Deadline\n1,2", options: Options{Columns: named{column.Deadline: "Deadline"}}, want: "1 D=2."},
	{name: "the earlier of promise and deadline", text: "id,p,d,x\nA,1,5,3\nB,1,5,9\nC,1,5,", options: Options{Columns: named{column.Deadline: "x"}, Promise: []string{"A, B"}}, want: "A D=3; B D=5; C."},
	{name: "an unknown promise", text: "id,p,d\nA,1,5", options: Options{Promise: []string{"Z"}}, want: "error", mentions: `"Z"`},
	{name: "a promise with no date", text: "id,p,d\nA,1,", options: Options{Promise: []string{"A"}}, want: "error", mentions: "row 2"},

	{name: "predecessors", text: "id\tp\td\tafter\nA,1\t1\t1\t-\n2\t1\t1\tA,1\nC\t1\t1\t2.0; D,2\nD\t1\t1\t", options: chained, want: "A,1; 2 after=[0]; C after=[1 3]; D."},
	{name: "unknown id", text: "id,p,d,after\nA,1,1,Z", options: chained, want: "error", mentions: `row 2, column D ("after"), "Z" names "Z", but no job`},
	{name: "ambiguous id", text: "id,p,d,after\nA,1,1,\nA,1,1,\nB,1,1,A", options: chained, want: "error", mentions: "both row 2 and row 3"},
	{name: "left out", text: "id,m,p,d,after\nA,x,1,1,B\nB,y,1,1,", options: Options{Columns: chained.Columns, Where: []string{"m=x"}}, want: "A.", mentions: "taken as done: B before A"},
	{name: "on another machine", text: "id,m,p,d,after\nA,x,1,1,B\nB,y,1,1,", options: Options{Columns: named{column.After: "after", column.By: "m"}}, want: "A; B.", mentions: "which puts B before A"},

	{name: "one changeover", text: painted, options: Options{Columns: tabled.Columns, Changeover: "30min"}, want: "A f=0 s=0.5; B f=1 s=0.5; C f=0 s=0.5."},
	{name: "families alone", text: painted, options: Options{Columns: tabled.Columns}, want: "error", mentions: "--changeover 30min"},
	{name: "changeovers alone", text: painted, options: Options{Changeover: "1"}, want: "error", mentions: "--family-column"},
	{name: "two sources", text: painted, options: Options{Columns: tabled.Columns, Changeover: "1", Changeovers: "times.csv"}, want: "error", mentions: "Choose one"},
	{name: "matrix", text: painted, second: "Paint shop\nfrom (min),blue,green,red\nred,30,?,5\nblue,-,1,1:30", options: tabled, want: "A f=0; B f=1; C f=0; [0 0.5]; [0.025 0].", mentions: "to itself"},
	{name: "list", text: painted, second: "Nach;Von;Zeit\nred;blue;1,5\nblue;red;15 min", options: tabled, want: "A f=0; B f=1; C f=0; [0 0.25]; [1.5 0]."},
	{name: "a missing pair", text: painted, second: ",red,blue\nred,,1\nblue,,", options: tabled, want: "error", mentions: `from "Blue" to "red", the family in row 2`},
	{name: "a pair twice", text: painted, second: "from,to,t\nred,blue,1\nred,blue,2", options: tabled, want: "error", mentions: "times.csv: In row 3, column C"},
	{name: "a bad time", text: painted, second: ",red,blue\nred,,soon\nblue,1,", options: tabled, want: "error", mentions: "times.csv: In row 2, column C"},
	{name: "no header", text: painted, second: "red,blue,1\nblue,red,2", options: tabled, want: "error", mentions: "holds no changeovers"},
	{name: "no such file", text: painted, options: Options{Columns: tabled.Columns, Changeovers: "x"}, want: "error", mentions: "No sheet or file"},
	{name: "set up for another", text: "p,d,f\n1,1,red", second: "from,to,t\nwhite,red,3", options: Options{Columns: tabled.Columns, Changeovers: "times.csv", CurrentFamily: "White"}, want: "1 f=0; [0 0]; [3 0]."},

	{name: "Geiger", text: "4\n1 2 3 4\n5 6 7 8\n9 9 9 9", options: weighted, want: "1 w=5; 2 w=6; 3 w=7; 4 w=8."},
	{name: "OR-Library", text: "1 2 5 6 9 9", options: Options{Columns: weighted.Columns, ORLib: 2}, want: "1 w=5; 2 w=6."},
	{name: "Cicirello", text: setupText, want: "0 w=0 f=0; 1 w=4 f=1; [0 7 0]; [6 0 0]; [5 1 0]."},
	{name: "Cicirello, cut short", text: strings.Replace(setupText, "1 0 6\n", "", 1), want: "error", mentions: `from "1" to "0"`},
	{name: "LEKIN", text: lekinText, want: "A 1 w=3 r=2; B w=1."},
	{name: "LEKIN, a bad cell", text: strings.Replace(lekinText, "Due: 5", "Due: x", 1), want: "error", mentions: "row 9"},
	{name: "LEKIN, two operations", text: lekinText + " Oper: Mill;1;A", want: "error", mentions: "single machine"},

	{name: "rules are only offered", text: "p,Due,Colour,Material date,Hard deadline\n1,2,red,1,3", want: ".", mentions: "--release-column 'Material date'"},
}

func TestRules(t *testing.T) {
	for _, f := range ruleFiles {
		book, err := Read(t.Context(), []byte(f.text), withSecond(f.options, f.second))
		got := fmt.Sprint("error: ", err)
		if err == nil {
			got = ruleSummary(book)
		}
		if !strings.HasPrefix(got, f.want) || !strings.Contains(got, f.mentions) {
			t.Errorf("%s: got %s\nwant %s, mentioning %q", f.name, got, f.want, f.mentions)
		}
	}
}

func TestTheCalendarCoversWaitingAndChangeovers(t *testing.T) {
	o := Options{Columns: named{column.Release: "r", column.Family: "f"}, Changeover: "40h", Hours: []string{"Mon-Fri 8-16"}}
	book, err := Read(t.Context(), []byte("p,d,r,f\n8,2026-10-05,2026-11-02,a\n8,2026-10-05,,b"), withSecond(o, ""))
	if err != nil {
		t.Fatal(err)
	}
	// Four weeks of waiting, a day of work, a week's changeover, and another day.
	if end := book.Time((160+8+40+8)*book.Scale.PerUnit, true).Format("2006-01-02 15:04"); end != "2026-11-10 16:00" {
		t.Errorf("the work ends on %s", end)
	}
}

func FuzzRules(f *testing.F) {
	for i, file := range ruleFiles {
		f.Add(file.text, file.second, file.options.Weights, file.options.Changeover, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text, second, weights, changeover string, flags uint8) {
		o := withSecond(ruleFiles[int(flags)%len(ruleFiles)].options, second)
		o.Weights, o.Changeover = weights, changeover
		book, err := Read(t.Context(), []byte(text), o)
		if err != nil {
			return
		}
		for _, group := range book.Groups {
			for j, rule := range group.Rules {
				if rule.Weight < 0 || rule.Changeover < 0 || book.Uses.Families && rule.Family >= len(book.Families) || book.ValueScale.PerUnit < 1 {
					t.Errorf("read the rule %+v on the scale %v", rule, book.ValueScale)
				}
				for at := range book.Header {
					book.Typed(group.Jobs[j], at)
				}
			}
		}
	})
}
