package plan_test

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// A day is what a planner brings to one.
type day struct {
	export, previous string
	edits            jobfile.Edits
	seconds          map[string]string // further files, by name
}

func (d day) read(arguments ...string) (*plan.Request, *jobfile.Book, error) {
	const memory = 1 << 30
	ctx, settings := context.Background(), new(plan.Settings)
	flags := settings.Flags()
	if d.previous != "" {
		arguments = append([]string{"--previous=plan"}, arguments...)
	}
	if err := flags.Parse(arguments); err != nil {
		return nil, nil, err
	}
	workbook, err := plan.WorkbookSource(ctx, []byte(d.export), memory)
	if err != nil {
		return nil, nil, err
	}
	previous, err := plan.PreviousSource(ctx, settings.File.Previous, func(string) ([]byte, error) { return []byte(d.previous), nil }, memory)
	if err != nil {
		return nil, nil, err
	}
	r, err := settings.Recall(flags, workbook, previous)
	if err != nil {
		return nil, nil, err
	}
	r.File.Edits, r.File.Open = d.edits, func(name string) ([]byte, error) {
		if d.seconds[name] == "" {
			return nil, fs.ErrNotExist
		}
		return []byte(d.seconds[name]), nil
	}
	book, err := r.Read(ctx, []byte(d.export))
	return r, book, err
}

func (d day) try(arguments ...string) ([]*plan.Plan, error) {
	r, book, err := d.read(arguments...)
	if err != nil {
		return nil, err
	}
	return r.Solve(context.Background(), book)
}

func (d day) solve(t testing.TB, arguments ...string) []*plan.Plan {
	t.Helper()
	plans, err := d.try(arguments...)
	if err != nil {
		t.Fatal(err)
	}
	return plans
}

func written(t testing.TB, plans []*plan.Plan, format report.Format) string {
	t.Helper()
	var out bytes.Buffer
	if err := report.Plans(plans).Write(&out, format, report.Options{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// outline has each machine's steps with their ends. ! marks a pin, and < a promise with its deadline.
func outline(plans []*plan.Plan) string {
	var lanes []string
	for _, p := range plans {
		for _, lane := range p.Lanes {
			var steps []string
			for _, step := range lane.Steps {
				text := step.Order.ID + ":" + p.Book.Scale.Exact(step.End)
				if step.Pinned {
					text += "!"
				}
				if step.Order.Promised {
					text += "<" + p.Book.Scale.Exact(step.Order.Deadline.Ticks)
				}
				steps = append(steps, text)
			}
			lanes = append(lanes, strings.Join(steps, " "))
		}
	}
	return strings.Join(lanes, " | ")
}

func expect(t *testing.T, plans []*plan.Plan, want string, said ...string) {
	t.Helper()
	if got := outline(plans); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	all := fmt.Sprint(report.Plans(plans).Notices(), words.Changes(plans))
	for _, text := range said {
		if !strings.Contains(all, text) {
			t.Errorf("%q is not in %s", text, all)
		}
	}
}

const (
	jobs       = "id,duration,due\n"
	planHeader = "id,duration,due,position,start,end,lateness,tail,plan_pin,plan_promise\n"
	shopSteps  = "order,op,machine,duration,due\n"
	shopHeader = "order,op,machine,duration,due,position,plan_machine,start,end,lateness,tail,plan_pin,plan_promise\n"
	asShop     = "--order-column=order --step-column=op --machine-column=machine "
)

func TestFollowingAPlan(t *testing.T) {
	const ab = planHeader + "A,2,2,1,0,2,0,true,,\nB,3,9,2,2,5,-4,true,,\n"
	for name, c := range map[string]struct {
		previous, export, flags, want, said string
	}{
		"promise":            {planHeader + "b,3,3,1,0,3,0,true,,yes\n", jobs + "A,1,1\nB,3,3\n", "", "B:3<3 A:4", "New (1): A."},
		"promise with date":  {planHeader + "B,3,9,1,0,3,-6,true,,\"3,5\"\n", jobs + "A,1,1\nB,3,9\n", "", "B:3<3.5 A:4", "Promised, as in the previous plan: B."},
		"promise renewed":    {planHeader + "B,3,3,1,0,3,0,true,,yes\n", jobs + "A,1,1\nB,3,3\n", "--promise=B=4", "A:1 B:4<4", "Newly late (1): B."},
		"promise added":      {planHeader + "B,3,3,1,0,3,0,true,,yes\n", jobs + "A,1,4\nB,3,3\n", "--promise=A", "B:3<3 A:4<4", ""},
		"promise forgotten":  {planHeader + "B,3,3,1,0,3,0,true,,yes\n", jobs + "A,1,1\nB,3,3\n", "--forget=promises", "A:1 B:4", ""},
		"promise impossible": {planHeader + "A,1,4,1,0,1,-3,true,,yes\nB,3,4,2,1,4,0,true,,yes\n", jobs + "A,2,4\nB,3,4\n", "", "A:2<4 B:5", "The promise of B can no longer be kept, and was dropped: with the deadline of A, one would end 1 late"},
		"promise undated":    {planHeader + "B,3,3,1,0,3,0,true,,yes\n", jobs + "A,1,1\nB,3,\n", "", "A:1 B:4", "Promise dropped (1): B."},
		"promise repeated":   {planHeader + "B,3,3,1,0,3,0,true,,yes\nB,1,9,2,3,4,-5,true,,\n", jobs + "B,1,1\nB,3,3\n", "", "B:1 B:4", "because that id repeats"},
		"promise on all":     {planHeader + "B,3,3,1,0,3,0,true,,yes\nB,1,9,2,3,4,-5,true,,yes\n", jobs + "B,1,9\nB,3,3\n", "", "B:3<3 B:4<9", "These ids repeat"},
		"pin":                {planHeader + "B,3,9,1,0,3,-6,true,1,\n", jobs + "A,1,1\nB,3,9\n", "", "B:3! A:4", "Pinned, as in the previous plan: B."},
		"pin of one day":     {planHeader + "B,3,9,1,0,3,-6,true,1 (frozen),\n", jobs + "A,1,1\nB,3,9\n", "", "A:1 B:4", ""},
		"pin and promise":    {planHeader + "B,3,9,1,0,3,-6,true,1,\nA,1,4,2,3,4,0,true,,yes\n", jobs + "A,1,2\nB,3,9\n", "", "A:1<2 B:4", "These pins were not carried over, because a deadline or a predecessor now stands in their way: B."},
		"pin and link":       {planHeader + "B,3,9,1,0,3,-6,true,1,\n", "id,duration,due,after\nA,1,2,\nB,3,9,A\n", "--after-column=after", "A:1 B:4", "These pins were not carried"},
		"running first":      {planHeader + "B,3,9,1,0,3,-6,true,1,\n", "id,duration,due,state\nA,1,1,\nB,3,9,\nC,2,9,Running\n", "--first-where=state=running", "C:2! B:5! A:6", ""},
		"nothing running":    {ab, "id,duration,due,state\nA,2,2,Open\n", "--first-where=state=Running", "A:2", "Finished (1): B."},
		"running advised":    {ab, "id,duration,due,state\nA,2,2,Open\nB,3,9,Running\n", "", "A:2 B:5", "use --first-where state=Running"},
		"freeze":             {ab, jobs + "A,2,2\nB,3,9\nC,1,0\n", "--freeze=2", "A:2! C:3 B:6", "With the freeze the value is 3, with 1 late. Without it, a plan has 2, with 2 late."},
		"freeze and promise": {ab, jobs + "A,2,2\nB,3,9\nC,1,3\n", "--freeze=9 --promise=C", "A:2! C:3<3 B:6", "These were not frozen, because a deadline or a predecessor now stands in their way: B."},
		"sorted rows":        {planHeader + "A,2,9,2,3,5,-4,true,,\nB,3,9,1,0,3,-6,true,,\n", jobs + "A,2,9\nB,3,9\n", "", "B:3 A:5", "Nothing has moved."},
		"inserted row":       {ab + "C,1,3,,,,,,,yes\n", jobs + "A,2,2\nB,3,9\n", "", "A:2 C:3<3 B:6", "these are added: C."},
		"all to plan":        {planHeader + "A,2,0,1,0,2,2,true,,\nB,5,2,2,2,7,5,true,,\nC,1,3,3,7,8,5,true,,\n", jobs + "B,5,0\nC,1,1\n", "", "B:5 C:6", "would bring the value from 10 to 6"},
		"afresh":             {planHeader + "B,5,2,2,2,7,5,true,,\nC,1,3,3,7,8,5,true,,\n", jobs + "B,5,0\nC,1,1\n", "--forget=order", "C:1 B:6", "No longer late (1): C."},
		"no ids":             {ab, "duration,due\n2,2\n", "", "1:2", "the jobs have no ids"},
		"machine gone":       {shopHeader + "A,10,M1;M2,2,9,1,M2,0,2,-7,true,1,\n", shopSteps + "A,10,M1,2,9\n", asShop, "A:2", "machines that are gone, which was planned afresh: M2"},
		"machine kept":       {shopHeader + "A,10,M1,2,9,1,M1,0,2,-5,true,,yes\nA,20,M1;M2,2,9,1,M2,2,4,-5,true,1,yes\n", shopSteps + "A,20,M1;M2,1,9\nB,10,M1;M2,4,4\n", asShop, "B:4 | A:1!<9", ""},
		"shop promise":       {shopHeader + "A,10,M1,2,3,1,M1,0,2,-1,true,,yes\n", shopSteps + "A,10,M1,4,3\n", asShop, "A:4", "it would end 1 late"},
		"shop freeze":        {shopHeader + "A,10,M1,2,9,1,M1,0,2,-5,true,,\nA,20,M2,2,9,1,M2,2,4,-5,true,,\n", shopSteps + "A,10,M1,2,9\nA,20,M2,2,9\nB,10,M1,1,1\nC,10,M2,3,3\n", asShop + "--freeze=2", "A:2! B:3 | C:3 A:5", "Frozen for 2: 1 step."},
	} {
		t.Run(name, func(t *testing.T) {
			plans := day{export: c.export, previous: c.previous}.solve(t, strings.Fields("-k=all --objective=tardiness "+c.flags)...)
			expect(t, plans, c.want, c.said)
		})
	}
}

func TestANewPromiseCannotBreakACarriedOne(t *testing.T) {
	_, err := day{export: jobs + "A,2,2\nB,3,3\n", previous: planHeader + "B,3,3,1,0,3,0,true,,yes\n"}.try("--promise=A")
	if err == nil || !strings.Contains(err.Error(), "cannot both be kept") || !strings.Contains(err.Error(), "--forget promises") {
		t.Errorf("got %v", err)
	}
}

func TestRunningWorkThatMustWaitHasARemedy(t *testing.T) {
	d := day{export: "id,duration,due,after,state\nA,1,1,,Open\nB,1,2,A,Running\n"}
	if _, err := d.try("--after-column=after", "--first-where=state=Running"); err == nil || !strings.Contains(err.Error(), "--first-where ''") {
		t.Errorf("got %v", err)
	}
}

func TestAFreezeLastsOneDay(t *testing.T) {
	d := day{export: jobs + "A,2,9\nB,1,1\n", previous: planHeader + "A,2,9,1,0,2,-7,true,,\n"}
	reopened := day{export: written(t, d.solve(t, "--freeze=1"), report.XLSX)}.solve(t)
	expect(t, reopened, "A:2! B:3")
	d.previous = written(t, reopened, report.XLSX)
	d.export += "C,1,2\n"
	expect(t, d.solve(t), "B:1 C:2 A:4")
}

func TestPlansOfAnEarlierRelease(t *testing.T) {
	read := func(name string) string {
		data, err := os.ReadFile("../dev/compat/testdata/29fa0e3/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	for name, want := range map[string][2]string{"pins.xlsx": {"Cam and Bush", "Cam"}, "ids.xlsx": {"Bush", "Disc"}} {
		plans := day{export: read("input/shop.csv"), previous: read("workbooks/" + name)}.solve(t)
		expect(t, plans, outline(day{export: read("workbooks/" + name)}.solve(t)),
			"Pinned, as in the previous plan: "+want[0]+".", "Promised, as in the previous plan: "+want[1]+".")
	}
}

func TestEditsChainFromDayToDay(t *testing.T) {
	edits := jobfile.Edits{Cells: map[int]map[int]string{2: {1: "2,5"}, 3: {2: "20"}, 6: {0: "Rush", 1: "0,5", 2: "0,5"}, 7: {0: "E", 1: "1", 2: "40"}}, Done: []int{4}}
	monday := day{export: "id;duration;due\nA;1,5;5\nB;2;9\nC;3;7\nD;1;30\n", edits: edits}.solve(t, "-k=all", "--promise-row=6=1")
	reopened := day{export: written(t, monday, report.XLSX), edits: jobfile.Edits{Cells: map[int]map[int]string{6: {1: "3"}}}}.solve(t)
	expect(t, reopened, "Rush:0.5<1 D:1.5 E:2.5 B:4.5 A:7.5")
	expect(t, day{export: jobs + "A,1,5\nC,3,7\n", previous: written(t, reopened, report.XLSX)}.solve(t), "Rush:0.5<1 E:1.5 A:2.5", "dropped: duration of A.")

	plans := monday
	for range 2 {
		plans = day{export: "due;id;duration\n7;C;3\n10;B;2\n5;a;1,5\n41;E;1,5\n", previous: written(t, plans, report.XLSX)}.solve(t)
		expect(t, plans, "Rush:0.5<1 E:2 B:4 a:6.5", "added: Rush; and these edited: duration of ", "marked as done: C.")
		want := jobfile.Edits{Cells: map[int]map[int]string{4: {2: "2,5"}, 6: {0: "0,5", 1: "Rush", 2: "0,5"}}, Done: []int{2}}
		if got := plans[0].Book.Previous.Edits; !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	plans = day{export: "id;duration;due\nA;4;5\nRush;1;1\n", previous: written(t, plans, report.XLSX)}.solve(t)
	expect(t, plans, "Rush:1<1 A:5", "edits were dropped: duration of a and the added Rush.")
}

func TestAnEditCorrectsTheSameBadCellAgain(t *testing.T) {
	const export = jobs + "A,soon,5\nB,2,9\n"
	monday := day{export: export, edits: jobfile.Edits{Cells: map[int]map[int]string{2: {1: "1"}}}}.solve(t)
	expect(t, day{export: export, previous: written(t, monday, report.XLSX)}.solve(t), "A:1 B:3")
}

func TestSettingsAndTablesComeFromThePreviousPlan(t *testing.T) {
	const header = "id,line,duration,due,colour\n"
	seconds := map[string]string{"times.csv": "from,red,blue,green\nred,,2,3\nblue,4,,5\ngreen,6,7,\n"}
	monday := day{export: header + "A,L1,1,1,red\nB,L1,1,9,blue\nC,L2,1,9,blue\n", seconds: seconds}.
		solve(t, "--by=line", "--family-column=colour", "--changeovers=times.csv", "--current-family=l1=red,L2=green", "-k=all")
	expect(t, monday, "A:1 B:4 | C:8")

	tuesday := day{export: header + "B,L1,1,9,blue\nC,L2,1,9,blue\n", previous: written(t, monday, report.XLSX)}
	plans := tuesday.solve(t)
	expect(t, plans, "B:3 | C:8", "L1=red and L2=green")
	expect(t, day{export: written(t, plans, report.XLSX)}.solve(t), "B:3 | C:8")
	expect(t, tuesday.solve(t, "--current-family=L2=blue"), "B:3 | C:1")
	expect(t, tuesday.solve(t, "--changeover=1"), "B:2 | C:2")
}

func TestYesterdaysSettingsMayNameWhatTodayLacks(t *testing.T) {
	const header = "id,machine,duration,due,state\n"
	monday := day{export: header + "A,Saw,1,9,Open\nB,Lathe,1,9,Held\n"}.solve(t, "--machine-column=machine", "--machines=Lathe=2", "--where=state=Open", "--where=state=Held")
	expect(t, day{export: header + "A,Saw,1,9,Open\n", previous: written(t, monday, report.XLSX)}.solve(t), " |  | A:1", "Finished (1): B.")
}

func TestStepsWithoutNumbersAreCountedFromTheLast(t *testing.T) {
	const header = "order,machine,duration,due\n"
	flags := []string{"--order-column=order", "--machine-column=machine"}
	monday := day{export: header + "A,M1,1,9\nA,M2,1,9\nA,M1,2,9\n"}.solve(t, flags...)
	plans := day{export: header + "A,M2,1,8\nA,M1,2,8\n", previous: written(t, monday, report.CSV)}.solve(t, flags...)
	if c := plan.ChangesOf(plans); c.Common != 2 || c.Moved != nil || c.Finished != nil {
		t.Errorf("got %+v", c)
	}
}

func TestAPromiseKeepsItsOwnDate(t *testing.T) {
	const dated = jobs + "A,1,2027-03-01\nB,2,2027-03-02\nC,3,\n"
	const inDates = "--start=2027-03-01T00:00 --timezone=Europe/Berlin"
	for _, c := range []struct{ export, flags, promises, want string }{
		{jobs + "A,1,1\nB,2,3\nC=1,3,\n", "", "--promise=a=1,B=7.5,C=1=6", "A:1<1 B:3<7.5 C=1:6<6"},
		{dated, inDates, "--promise-row=3=2027-06-01,2,4=2027-03-01T12:00", "A:1<24 B:3<2231 C:6<12"},
	} {
		flags := strings.Fields("--objective=tardiness --algorithm=edd " + c.flags)
		plans := day{export: c.export}.solve(t, append(flags, c.promises)...)
		expect(t, plans, c.want)
		for _, format := range []report.Format{report.CSV, report.XLSX} {
			expect(t, day{export: written(t, plans, format)}.solve(t, flags...), c.want)
			expect(t, day{export: c.export, previous: written(t, plans, format)}.solve(t, flags...), c.want)
		}
	}
	if _, err := (day{export: dated}).try("--promise=A=01/02/2027"); err == nil || !strings.Contains(err.Error(), "not a clear date") {
		t.Errorf("got %v", err)
	}
}

func TestIDsMatchByKey(t *testing.T) {
	d := day{export: jobs + "a,1,1\nA,2,9\nWO 1,3,9\n"}
	expect(t, d.solve(t, "--first=wo  1,A"), "WO 1:3! A:5! a:6")
	r, book, _ := d.read()
	for id, want := range map[string]string{"wo 1": "WO 1", "A": "A", "a": "a"} {
		if why, err := r.Why(context.Background(), book, plan.Subject{ID: id}); err != nil || why.Job.ID != want {
			t.Errorf("%s: got %v, %v", id, why, err)
		}
	}
}

func FuzzPrevious(f *testing.F) {
	const export = "id,op,machine,duration,due,family\nA,10,M1,2,5,x\nA,20,M2,1,5,y\nB,10,M1,3,4,y\n"
	f.Add(planHeader+"B,3,9,1,0,3,-6,true,1 (running),by 1\nC,1,3,,,,,,x,yes\n", "B=7", "M1=x;M2=y;", "2", uint8(0))
	f.Add("id,op,machine,duration,due,family,position,plan_machine,start,end,lateness,tail,plan_pin,plan_promise\nA,20,M2,1,5,y,1,M2,0,1,1,true,1,4\n", "", "x", "9", uint8(2))
	f.Add(written(f, day{export: export, edits: jobfile.Edits{Done: []int{2}}}.solve(f), report.XLSX), "A", "", "", uint8(1))
	modes := []string{"", "--by=machine", "--order-column=id --step-column=op --machine-column=machine", "--order-column=id --machines=2"}
	f.Fuzz(func(t *testing.T, previous, promise, current, freeze string, mode uint8) {
		flags := append(strings.Fields("--family-column=family --changeover=1 --time-limit=1s "+modes[int(mode)%len(modes)]), "--promise="+promise, "--current-family="+current, "--freeze="+freeze)
		plans, err := day{export: export, previous: previous}.try(flags...)
		if err != nil {
			if strings.Contains(err.Error(), "internal error") || strings.HasPrefix(err.Error(), "ksum:") || strings.HasPrefix(err.Error(), "shop:") {
				t.Fatal(err)
			}
			return
		}
		written(t, plans, report.JSON)
		for _, p := range plans {
			if p.Broken != nil {
				t.Errorf("%s breaks rules", outline(plans))
			}
		}
	})
}
