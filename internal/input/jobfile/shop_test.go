package jobfile

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/column"
)

// shopOptions reads flags with bars between them, as in "machines 2|wait 1h". A
// second file is named by its text.
func shopOptions(flags string) Options {
	o := Options{Start: "2027-03-01 06:00", Timezone: "UTC"}
	files := map[string]string{}
	o.Open = func(name string) ([]byte, error) {
		if text, ok := files[name]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}
	texts := map[string]*string{"machines": &o.Machines, "machine-times": &o.MachineTimes, "routing": &o.Routing,
		"choice-columns": &o.ChoiceColumns, "step-columns": &o.StepColumns, "form": &o.Form, "wait": &o.Wait, "rate": &o.Rate,
		"changeover": &o.Changeover, "changeovers": &o.Changeovers, "current-family": &o.CurrentFamily}
	for role, spec := range column.Roles() {
		texts[spec.Flag] = &o.Columns[role]
	}
	lists := map[string]*[]string{"join": &o.Joins, "where": &o.Where, "unique": &o.Unique, "hours": &o.Hours, "closed": &o.Closed, "promise": &o.Promise, "promise-row": &o.PromiseRows}
	for setting := range strings.SplitSeq(flags, "|") {
		flag, value, _ := strings.Cut(setting, " ")
		if strings.Contains(value, "\n") {
			files[flag+".csv"], value = value, flag+".csv"
		}
		switch {
		case flag == "skip-bad-rows":
			o.SkipBadRows = true
		case lists[flag] != nil:
			*lists[flag] = append(*lists[flag], value)
		default:
			*texts[flag] = value
		}
	}
	return o
}

// shopSummary lists each order with its rules and steps, and then what is special about each machine.
func shopSummary(book *Book) string {
	var text strings.Builder
	add := func(has bool, format string, values ...any) {
		if has {
			fmt.Fprintf(&text, format, values...)
		}
	}
	exact, group, s := book.Scale.Exact, book.Groups[0], book.Shop
	for o, job := range group.Jobs {
		rule := group.Rules[o]
		add(true, "%s", job.ID)
		add(job.HasDue, " d=%s", exact(job.Due))
		add(book.Uses.Weights, " w=%s", book.WeightScale.Exact(rule.Weight))
		add(rule.Release.Given, " r=%s", exact(rule.Release.Ticks))
		add(rule.Deadline.Given, " D=%s", exact(rule.Deadline.Ticks))
		for i, before := range rule.After {
			add(true, " after %s", group.Jobs[before].ID)
			if s.Waits[o] != nil {
				add(true, "+%s", exact(s.Waits[o][i]))
			}
		}
		for _, step := range s.Steps[o] {
			add(true, " [%s", step.Name)
			for _, mode := range step.Modes {
				add(true, " %s:%s", s.Machines[mode.Machine].Name, exact(mode.Duration))
				add(len(step.Modes) > 1 && int(step.Given) == mode.Machine, "!")
			}
			add(step.Wait > 0, " wait=%s", exact(step.Wait))
			add(book.Uses.Families, " f=%d", step.Family)
			add(step.Changeover > 0, " s=%s", exact(step.Changeover))
			add(true, "]")
		}
		add(true, "; ")
	}
	for m, machine := range s.Machines {
		add(machine.Unlimited, "%s unlimited; ", machine.Name)
		add(machine.From > 0, "%s from %s; ", machine.Name, exact(machine.From))
		add(machine.Between != nil, "%s %v; ", machine.Name, machine.Between)
		if machine.Current != nil {
			add(true, "%s on %s; ", machine.Name, book.Families[*machine.Current])
		}
		breaks, err := book.Closed(m, 60*book.Scale.PerUnit)
		add(err != nil, "%v", err)
		for _, p := range breaks {
			add(true, "%s closed %s-%s; ", machine.Name, exact(p.From), exact(p.To))
		}
	}
	return strings.TrimSuffix(text.String(), "; ")
}

// A shopCase has the whole summary that is wanted, or none if there must be an error. The
// error or the notices must have each part of said, between bars.
type shopCase struct{ name, file, flags, want, said string }

func checkShops(t *testing.T, cases []shopCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			book, err := Read(t.Context(), []byte(c.file), shopOptions(c.flags))
			got, said := "", fmt.Sprint(err)
			if err == nil {
				got, said = shopSummary(book), fmt.Sprint(book.Notices)
			}
			if got != c.want {
				t.Errorf("got  %s\nwant %s\n%s", got, c.want, said)
			}
			for part := range strings.SplitSeq(c.said, "|") {
				if !strings.Contains(said, part) {
					t.Errorf("%q is not in: %s", part, said)
				}
			}
		})
	}
}

const (
	oneJob  = "Job,Hours,Due\nA,4,5"
	onM     = "machine-column M"
	inSteps = "order-column Order|step-column Op|machine-column M"
)

func TestMachines(t *testing.T) {
	const pressed = "Job,M,Hours,Due\nA,Press,8,4"
	checkShops(t, []shopCase{
		{"like", oneJob, "machines 2", "A d=5 [1 Machine 1:4 Machine 2:4]", ""},
		{"a guessed column is not used", "Job,Machine,Hours,Due\nA,X,1,1\nB,Y,1,1", "machines 1", "A d=1 [1 Machine:1]; B d=1 [1 Machine:1]", "any row may run on any machine"},
		{"centres", pressed + "\nB,oven,1,1\nC, PRESS 2,1,1", onM + "|machines press=2", "A d=4 [1 press 1:8 press 2:8]; B d=1 [1 oven:1]; C d=1 [1 press 2:1]", ""},
		{"a number for the only centre", pressed, onM + "|machines 2", "A d=4 [1 Press 1:8 Press 2:8]", ""},
		{"a number for which centre", pressed + "\nB,Saw,1,1", onM + "|machines 2", "", "Press=2"},
		{"outside work", pressed + "\nB,Saw,1,1\nC,Any,1,1", onM + "|machines Press=unlimited", "A d=4 [1 Press:8]; B d=1 [1 Saw:1]; C d=1 [1 Saw:1]; Press unlimited", "row 4"},
		{"Unicode forms", "Job,M,Hours,Due\nA,Fräse,1,1\nB,FRA\u0308SE,1,1", onM, "A d=1 [1 Fräse:1]; B d=1 [1 Fräse:1]", ""},
		{"lists", "Job,M,Hours,Due\nA,M2;M1,1,1\nB,M1/M2,2,1\nC,,3,1", onM, "A d=1 [1 M1:1 M2:1]; B d=1 [1 M1:2 M2:2]; C d=1 [1 M1:3 M2:3]", "any may be chosen"},
		{"a slash in a name", "Job,M,Hours,Due\nA,Cut/Fold,1,1\nB,Cut,1,1", onM, "A d=1 [1 Cut/Fold:1]; B d=1 [1 Cut:1]", "one machine"},
		{"or", "Job,M,Hours,Due\nA,P 1 or 2,1,1\nB,P 1,1,1\nC,P 2,1,1", onM, "A d=1 [1 P 1:1 P 2:1]; B d=1 [1 P 1:1]; C d=1 [1 P 2:1]", "as P 1 or P 2"},
		{"mistyped in the list", pressed, onM + "|machines Pres=2", "", `Did you mean "Press"?`},
		{"mistyped in a row", pressed, onM + "|machines Machine\nPresse\n", "", `row 2|Did you mean "Presse"?`},
		{"a centre of rows left out", pressed + "\nB,Saw,1,1", onM + "|machines Press=2|where Job=B", "B d=1 [1 Saw:1]", ""},
		{"too many", oneJob, "machines 1001", "", "1,000 machines"},
		{"none", oneJob, "machines 0", "", "--machines"},
		{"with --by", pressed, "machines 2|by M", "", "Choose one"},
		{"speeds", "Job,M,Hours,Setup,Cool,Due\nA,Press,8,2,1,4", onM + "|setup-column Setup|wait-column Cool|machines Machine,Work centre,Speed,Site\nOld,Press,,x\nNew,Press,200%,x\nIdle,,1,x",
			"A d=4 [1 Old:10 New:5 wait=1]", `Not used: "Site"`},
		{"an odd speed", pressed, onM + "|machines Machine,Speed\nPress,80", "A d=4 [1 Press:0.1]", "its speed, 80"},
		{"names that look alike", "Job,M,Hours,Due\nA,M1,1,1\nB,M-1,1,1", onM, "A d=1 [1 M1:1]; B d=1 [1 M-1:1]", "different machines"},
		{"a slip of the finger", "Job,M,Hours,Due\nA,Weld,1,1\nB,Wled,1,1", onM, "A d=1 [1 Weld:1]; B d=1 [1 Wled:1]", `"Weld" and "Wled" were read as different machines`},
		{"no speed", pressed, onM + "|machines Machine,Speed\nPress,0", "", "machines.csv|row 2|not a speed"},
		{"rates", "Job,Qty,Setup (h),Due (h)\nA,600,1,4", "setup-column Setup|machines Machine,Rate\nOld,100/h\nNew,5/min", "A d=4 [1 Old:7 New:3]", "quantity over"},
		{"a rate beside durations", oneJob, "machines Machine,Rate\nOld,95", "A d=5 [1 Old:4]", `Not used: "Rate"`},
		{"counts", pressed, onM + "|machines Work centre,Count\nPress,2\nPlating,unlimited", "A d=4 [1 Press 1:8 Press 2:8]; Plating unlimited", ""},
		{"twice in the table", pressed, onM + "|machines Machine\nPress\npress", "", "row 3"},
		{"starting state", "Job,Hours,Due,F\nA,1,1,red", "family-column F|changeover 2|current-family red|machines Machine,Free from,Current family\nX,1.5,blue\nY,,",
			"A d=1 [1 X:1 Y:1 f=0 s=2]; X from 1.5; X on blue; Y on red", ""},
		{"free from a date", "Job,Hours,Due\nA,1,2027-03-01", "machines Machine,Free from\nX,2027-03-01 09:00", "A d=18 [1 X:1]; X from 3", ""},
		{"free from a number beside dates", "Job,Hours,Due\nA,1,2027-03-01", "machines Machine,Free from\nX,3", "", "dates in both"},
		{"own hours", "Job,M,Hours,Due\nA,Mill,1,2027-03-02", onM + "|hours Mon-Fri 06:00-22:00|closed 2027-03-04|machines Machine,Hours,Closed\nLathe,,\nMill,Mon-Fri 08:00-16:00,2027-03-03",
			"A d=32 [1 Mill:1]; Mill closed 0-2; Mill closed 10-18; Mill closed 26-50; Mill closed 58-60.000278", ""},
	})
}

func TestSteps(t *testing.T) {
	const head = "Order,Op,M,Hours,Due,X\n"
	checkShops(t, []shopCase{
		{"by number", head + "W,100,A,1,5\nV,1,A,1,2\nW ,20,B,2,", inSteps, "W d=5 [20 B:2] [100 A:1]; V d=2 [1 A:1]", ""},
		{"as they stand", head + "W,100,A,1,5\nW,20,B,2,5", "order-column Order|" + onM, "W d=5 [1 A:1] [2 B:2]", "--step-column Op"},
		{"not as steps", head + "W,1,A,1,5\nW,2,B,2,5", onM, "W d=5 [1 A:1]; W d=5 [1 B:2]", "--order-column Order"},
		{"by words", head + "W,Saw,A,1,5\nW,Mill,B,2,5", inSteps, "W d=5 [Saw A:1] [Mill B:2]", "as their rows stand"},
		{"no time", head + "W,1,A,,\nW,2,B,2,5", inSteps, "", "row 2|is empty"},
		{"wide digits", head + "W,１０,A,1,5\nW,9,B,2,5", inSteps, "W d=5 [9 B:2] [１０ A:1]", ""},
		{"a word among numbers", head + "W,#REF!,A,1,5\nW,9,B,2,5", inSteps, "", "row 2|not a number"},
		{"orders by id", head + "W,2,A,1,5\nW,1,B,2,5", "step-column Op|" + onM, "W d=5 [1 B:2] [2 A:1]", "steps of one order"},
		{"rows that differ", head + "W,2,A,1,9,3\nW,1,A,1,5,2", inSteps + "|release-column X", "W d=9 r=2 [1 A:1] [2 A:1]", "the last step's|the first step's"},
		{"a weight on one row", head + "W,1,A,1,5,3\nW,2,A,1,,", inSteps + "|weight-column X", "W d=5 w=3 [1 A:1] [2 A:1]", ""},
		{"a due date on a step that is done", head + "W,1,A,1,5,done\nW,2,B,1,,", inSteps + "|where X!=done", "W d=5 [2 B:1]", ""},
		{"twice", head + "W,10,A,1,5\nW,010,B,1,5", inSteps, "", `"W"|row 2|row 3|M1;M2`},
		{"twice alike", head + "W,10,A,1,5\nW,10,A,1,5", inSteps, "", "--unique Order,Op"},
		{"no machine", head + "W,1,,1,5", inSteps, "", "row 2|a step needs one"},
		{"no order", head + "W,1,A,1,5\n,2,A,1,5", inSteps, "", "row 3"},
		{"no step", head + "W,1,A,1,5\nW,,A,1,5", inSteps, "", "row 3"},
		{"waits", head + "W,1,A,1,5,30 min\nW,2,A,1,5,", inSteps + "|wait-column X", "W d=5 [1 A:1 wait=0.5] [2 A:1]", ""},
		{"one wait", head + "W,1,A,1,5", inSteps + "|wait 90min", "W d=5 [1 A:1 wait=1.5]", ""},
		{"promises", head + "W,1,A,1,\nW,2,A,1,5\nV,1,A,1,7", inSteps + "|promise-row 2|promise v", "W d=5 D=5 [1 A:1] [2 A:1]; V d=7 D=7 [1 A:1]", ""},
	})
}

func TestWholeShopIsSuggested(t *testing.T) {
	for file, want := range map[string]string{
		"Order,Machine,Hours,Due\nW,A,1,5\nV,B,2,5":          "--machine-column Machine.",
		"Order,Machine,Hours,Due\nW,A,1,5\nW,B,2,5":          "--machine-column Machine --order-column Order.",
		"Order,Op,Machine,Hours,Due\nW,10,A,1,5\nW,20,B,2,5": "--machine-column Machine --order-column Order --step-column Op.",
	} {
		book, err := Read(t.Context(), []byte(file), Options{})
		if said := fmt.Sprint(book.Notices); err != nil || !strings.Contains(said, "the whole shop, use "+want) {
			t.Errorf("%q is not in: %s (%v)", want, said, err)
		}
	}
}

func TestLinks(t *testing.T) {
	const head, flags = "Job,Hours,Due,After,Makes\n12,1,1,,axle\n", "machines 1|after-column After"
	const first = "12 d=1 [1 Machine:1]; "
	checkShops(t, []shopCase{
		{"a wait", head + "B,1,1,12FS+90 min", flags, first + "B d=1 after 12+1.5 [1 Machine:1]", ""},
		{"no wait", head + "B,1,1,12FS", flags, first + "B d=1 after 12 [1 Machine:1]", ""},
		{"an id of that form", head + "12FS,1,1\nB,1,1,12FS", flags, first + "12FS d=1 [1 Machine:1]; B d=1 after 12FS [1 Machine:1]", ""},
		{"a lead", head + "B,1,1,12FS-4h", flags, "", "row 3|lead"},
		{"start to start", head + "B,1,1,12SS", flags, "", "finish to start"},
		{"unknown", head + "B,1,1,13FS+4h", flags, "", "no order has that id"},
		{"on one machine", head + "B,1,1,12FS+4h", "after-column After", "", "--machines 1"},
		{"by key", head + "B,1,1,,Axle\nC,1,1,axle;bolt", flags + "|after-key Makes", first + "B d=1 [1 Machine:1]; C d=1 after 12 after B [1 Machine:1]", "in stock: bolt"},
		{"on several rows", "Job,Hours,Due,After\nA,1,1\nB,1,1\nC,1,1,A\nC,1,1,B", "order-column Job|after-column After",
			"A d=1 [1 Machine:1]; B d=1 [1 Machine:1]; C d=1 after A after B [1 Machine:1] [2 Machine:1]", "them all"},
	})
}

func TestJoinedRows(t *testing.T) {
	const (
		orders  = "Order,Product,Qty,Due\nA,hinge,2,8\nA,Latch,3,7"
		routing = "routing Product,Op,M,Hours each\nhinge,20,Mill,2\nlatch,1,Saw,1\nhinge,10,Saw,1\nspare,1,Oven,9"
		routed  = routing + "|step-column Op|quantity-column Qty|duration-column Hours each|" + onM
		lots    = "Job,Recipe,Due\nA,r1,4\nB,r2,3"
	)
	checkShops(t, []shopCase{
		{"routing", orders, routed, "A d=8 [10 Saw:2] [20 Mill:4]; A d=7 [1 Saw:3]", `by "Product"`},
		{"without ids", "Art,Due\nx,8\nx,7", "routing Art,M,Hours\nx,Saw,1\nx,Mill,2|" + onM, "1 d=8 [1 Saw:1] [2 Mill:2]; 2 d=7 [1 Saw:1] [2 Mill:2]", ""},
		{"where on the routing", orders, routed + "|where M!=Mill", "A d=8 [10 Saw:2]; A d=7 [1 Saw:3]", ""},
		{"keys that look alike", orders, strings.Replace(routed, "hinge,10", "hinge.,10", 1), "A d=8 [20 Mill:4]; A d=7 [1 Saw:3]", "write them alike"},
		{"no routing", orders + "\nC,bolt,1,", routed, "", `row 4|"bolt"|no steps`},
		{"a step twice", orders, strings.Replace(routed, "hinge,10", "hinge,20", 1), "", "routing.csv, row 2|routing.csv, row 4"},
		{"times", lots, "machine-times Machine,Recipe,Duration\nM1,r1,4\nM2,r1,6\nM2,r2,2\nM2,r1,6", "A d=4 [1 M1:4 M2:6]; B d=3 [1 M2:2]", "as the machine"},
		{"no machine can", lots, "machine-times Machine,Recipe,Duration\nM1,r1,4", "", "row 3|no machine can do it"},
		{"two times", lots, "machine-times Machine,Recipe,Duration\nM1,r1,4\nM1,r2,4\nM1,r1,5", "", "row 4|row 2|second time"},
		{"rates", "Job,Recipe,Qty,Due\nA,r,60,4", "quantity-column Qty|rate-column Per hour|machine-times Machine,Recipe,Per hour\nM1,r,30\nM2,r,120", "A d=4 [1 M1:2 M2:0.5]", ""},
		{"routing, then times", "Order,Product,Due\nA,p,8", "routing Product,Op\np,2\np,1|step-column Op|" + onM + "|machine-times Op,M,Hours\n1,X,1\n1,Y,2\n2,Y,3", "A d=8 [1 X:1 Y:2] [2 Y:3]", ""},
		{"a join by a routing's column", "Order,Product,Due\nA,p,8", "routing Product,M,Hours\np,X,1|" + onM + "|join M,Cool\nX,2|wait-column Cool", "A d=8 [1 X:1 wait=2]", ""},
		{"a join that would multiply", "Order,P,Due\n" + strings.Repeat("A,p,1\n", 600), "routing P,Hours\n" + strings.Repeat("p,1\n", 600), "", "250,000 steps"},
		{"too many alternatives", "Hours,Due\n" + strings.Repeat("1,1\n", 10_001), "machines 1000", "", "10,000,000 alternatives"},
	})
}

func TestSpreadTimes(t *testing.T) {
	checkShops(t, []shopCase{
		{"steps", "Job,Cut,Print,Due\nA,2,3,5\nB,0:00,1,6\nC,1,,6", "step-columns Print,Cut|machines Cut=2",
			"A d=5 [Print Print:3] [Cut Cut 1:2 Cut 2:2]; B d=6 [Print Print:1]; C d=6 [Cut Cut 1:1 Cut 2:1]", ""},
		{"units", "Job,Print (min),Cut (h),Due (h)\nA,30,2,5", "step-columns Print,Cut", "A d=5 [Print Print:0.5] [Cut Cut:2]", ""},
		{"names like units", "Job,D,Second,Press S,Due (h)\nA,1,2,3,5", "choice-columns D,Second,Press S", "A d=5 [1 D:1 Second:2 Press S:3]", ""},
		{"no step", "Job,Cut,Due\nA,0,5", "step-columns Cut", "", "row 2|no step"},
		{"choices", "Job,Old,New,Due\nA,8,0,4\nB,X,3,4\nC,5,-,4", "choice-columns Old,New", "A d=4 [1 Old:8 New:0]; B d=4 [1 New:3]; C d=4 [1 Old:5]", ""},
		{"choices for steps", "Job,Old,New,Due\nA,8,4,4\nA,x,3,4", "choice-columns Old,New|order-column Job", "A d=4 [1 Old:8 New:4] [2 New:3]", ""},
		{"no choice", "Job,Old,New,Due\nA,x,,4", "choice-columns Old,New", "", "no machine can do it"},
		{"a bad time", "Job,Old,New,Due\nA,1,soon,4", "choice-columns Old,New", "", `row 2, column C ("New")`},
		{"a total", "Job,Old,New,Due\nA,8,4,4\nB,x,3,4\nTotal,8,7,8", "choice-columns Old,New", "A d=4 [1 Old:8 New:4]; B d=4 [1 New:3]", "as a total"},
		{"jobshop", "# two\n2 2\n0 3 1 4\n1 5\n", "form jobshop", "1 d=0 [1 M0:3] [2 M1:4]; 2 d=0 [1 M1:5]", ""},
		{"flexible", "1\t2\t1.5\n 2  2 1 5 2 4 1 2 6 \n", "form flexible", "1 d=0 [1 M1:5 M2:4] [2 M2:6]", ""},
		{"the other form", "1 2\n2 2 1 5 2 4 1 2 6", "form jobshop", "", "row 2|--form"},
		{"a wrong count", "2 2\n0 3", "form jobshop", "", "declares 2 orders"},
		{"an unknown machine", "1 2\n0 3 2 1", "form jobshop", "", "machine 2"},
	})
}

func TestLongLineOfAForm(t *testing.T) {
	const steps = 40_000
	book, err := Read(t.Context(), []byte("1\t2\n"+strings.Repeat("1 17 ", steps)), shopOptions("form jobshop"))
	if err != nil || len(book.Shop.Steps[0]) != steps {
		t.Fatal(err)
	}
}

func TestChangeoversByMachine(t *testing.T) {
	const jobs, flags = "Job,M,Hours,Due,F\nA,P,1,1,x\nB,P,1,1,y", onM + "|machines P=2|family-column F|changeovers "
	const steps = "A d=1 [1 P 1:1 P 2:1 f=0]; B d=1 [1 P 1:1 P 2:1 f=1]; "
	checkShops(t, []shopCase{
		{"for all", jobs, flags + "Machine,x,y\nx,,1\ny,2,", steps + "P 1 [[0 1] [2 0]]; P 2 [[0 1] [2 0]]", ""},
		{"the nearest wins", jobs, flags + "Work centre,from,to,time\n,x,y,1\n,y,x,2\nP,y,x,3\nP 2,y,x,4\nQ,x,y,9", steps + "P 1 [[0 1] [3 0]]; P 2 [[0 1] [4 0]]", `for "Q" were not used`},
		{"matrices", jobs, flags + "M,from,x,y\nP 1,x,,1\nP 1,y,2,\nP 2,x,,3\nP 2,y,4,", steps + "P 1 [[0 1] [2 0]]; P 2 [[0 3] [4 0]]", ""},
		{"missing", jobs, flags + "machine,from,to,time\nP 1,x,y,1\nP 1,y,x,1", "", `on "P 2" from "x" to "y"`},
	})
}
