package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/plan"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// reopen plans a file as the command does.
func reopen(t testing.TB, data []byte, arguments ...string) (Plans, error) {
	var settings plan.Settings
	flags := settings.Flags()
	if err := flags.Parse(arguments); err != nil {
		return nil, err
	}
	source, err := plan.WorkbookSource(t.Context(), data, 0)
	if err != nil {
		return nil, err
	}
	request, err := settings.Recall(flags, source)
	if err != nil {
		return nil, err
	}
	book, err := request.Read(t.Context(), data)
	if err != nil {
		return nil, err
	}
	return request.Solve(t.Context(), book)
}

func (plans Plans) as(format Format) []byte {
	var data bytes.Buffer
	return must(data.Bytes, plans.Write(&data, format, Options{}))()
}

func (plans Plans) notes() (text string) {
	for _, n := range plans.Notices() {
		text += n.Error() + "\n"
	}
	return text
}

// handwork lists each machine's pinned ids in their order, and the promised ids. Those in gone are left out.
func (plans Plans) handwork(gone ...string) string {
	var pins, promises []string
	for _, p := range plans {
		for _, lane := range p.Lanes {
			var ids []string
			for _, step := range lane.Steps {
				if step.Pinned && !slices.Contains(gone, step.Order.ID) {
					ids = append(ids, step.Order.ID)
				}
			}
			if ids != nil {
				pins = append(pins, strings.Join(ids, ">"))
			}
		}
		for _, o := range p.Orders {
			if o.Promised && !slices.Contains(gone, o.ID) {
				promises = append(promises, o.ID)
			}
		}
	}
	slices.Sort(pins)
	slices.Sort(promises)
	return fmt.Sprint(pins, promises)
}

func inWorkbook(data []byte, edit func(*excelize.File)) []byte {
	f := must(excelize.OpenReader(bytes.NewReader(data)))
	edit(f)
	return must(f.WriteToBuffer()).Bytes()
}

// rearranged gives a written plan other rows. The first is the header.
func rearranged(data []byte, edit func(rows [][]string) [][]string) []byte {
	if !saved.IsZipped(data) {
		var text bytes.Buffer
		return must(text.Bytes, csv.NewWriter(&text).WriteAll(edit(must(csv.NewReader(bytes.NewReader(data)).ReadAll()))))()
	}
	return inWorkbook(data, func(f *excelize.File) {
		rows := must(f.GetRows(planSheet))
		for range rows {
			must(0, f.RemoveRow(planSheet, 1))
		}
		for i, row := range edit(rows) {
			must(0, f.SetSheetRow(planSheet, fmt.Sprint("A", i+1), &row))
		}
	})
}

// shuffled also deletes the rows of some ids, which are in the first column.
func shuffled(data []byte, random *rand.Rand, gone []string) []byte {
	return rearranged(data, func(rows [][]string) [][]string {
		random.Shuffle(len(rows)-1, func(a, b int) { rows[a+1], rows[b+1] = rows[b+1], rows[a+1] })
		return slices.DeleteFunc(rows, func(row []string) bool { return slices.Contains(gone, row[0]) })
	})
}

func TestMarksTravelWithTheirRows(t *testing.T) {
	const orders = 7
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		flags := [][]string{nil, {"--by=M"}, {"--order-column=id", "--step-column=Op", "--machine-column=M"}}[seed%3]
		steps := 1 + int(seed%3/2)
		text := "id,Op,M,Duration,Due\n"
		for o := range orders {
			due := 200 + random.IntN(50)
			for s := range steps {
				text += fmt.Sprintf("J%d,%d,M%d,%d,%d\n", o, s+1, random.IntN(2), 1+random.IntN(9), due)
			}
		}
		rowOf := func(o int) string { return fmt.Sprint(2 + steps*o) }
		pins, promises := random.Perm(orders), random.Perm(orders)
		marks := []string{fmt.Sprint("--first=J", pins[0]), "--first-row=" + rowOf(pins[1]) + "," + rowOf(pins[2]) + "," + rowOf(pins[3]),
			fmt.Sprint("--promise=J", promises[0]), "--promise-row=" + rowOf(promises[1])}
		first := must(reopen(t, []byte(text), slices.Concat(flags, marks)...))
		gone := []string{fmt.Sprint("J", random.IntN(orders)), fmt.Sprint("J", random.IntN(orders))}
		for format, flags := range map[Format][]string{CSV: flags, XLSX: nil} {
			edited := rearranged(shuffled(first.as(format), rand.New(rand.NewPCG(seed, 2)), gone), func(rows [][]string) [][]string {
				return slices.Insert(rows, 1+int(seed%4), append([]string{"Rush", "1", "M0", "1", "5"}, make([]string, len(rows[0])-5)...))
			})
			again, err := reopen(t, edited, flags...)
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, format, err)
			}
			if got, want := again.handwork(), first.handwork(gone...); got != want {
				t.Errorf("seed %d, %s: got %s, want %s", seed, format, got, want)
			}
		}
	}
}

const fourJobs = "id,p,d\nA,1,50\nB,2,40\nC,3,30\nD,4,20\n"

func TestFlagsWinOverMarks(t *testing.T) {
	first := must(reopen(t, []byte(fourJobs), "--first-row=3,2", "--promise-row=2"))
	for _, c := range []struct{ flags, want, note string }{
		{"", "[B>A] [A]", "pinned: row 2-3; and these as promised: row 3"},
		{"--first=", "[] [A]", ""},
		{"--first-row= --promise-row=", "[] []", ""},
		{"--first=C --promise=D", "[C] [D]", "first replaces the marks"},
		{"--first-row=3,2 --promise-row=2", "[A>B] [B]", "It counts the rows of this file"},
	} {
		for _, format := range []Format{CSV, XLSX} {
			again := must(reopen(t, first.as(format), strings.Fields(c.flags)...))
			if again.handwork() != c.want || !strings.Contains(again.notes(), c.note) {
				t.Errorf("%s with %s: got %s, want %s with %q in\n%s", format, c.flags, again.handwork(), c.want, c.note, again.notes())
			}
		}
	}
}

func TestAPlanWithoutSomeAddedColumnsIsStillAPlan(t *testing.T) {
	written := must(reopen(t, []byte(fourJobs), "--first=C", "-k=all")).as(CSV)
	edited := rearranged(written, func(rows [][]string) [][]string {
		at := slices.Index(rows[0], "lateness")
		return each(rows, func(row []string) []string { return slices.Delete(row, at, at+2) })
	})
	if again := must(reopen(t, edited, "-k=all")).as(CSV); !bytes.Equal(again, written) {
		t.Errorf("got\n%s, want\n%s", again, written)
	}
}

func TestTypedMarks(t *testing.T) {
	const header = "id,Plan_Pin,p,d,plan_promise\n"
	plans := must(reopen(t, []byte(header+"A,x,1,50,no\nB,2,2,40,Yes\nC,\"1,5\",3,30,\nD,FALSE,4,20,1\n")))
	if got := plans.handwork(); got != "[C>B>A] [B D]" {
		t.Error(got)
	}
	if text := string(plans.as(CSV)); strings.Count(strings.ToLower(text), column.PinMark) != 1 {
		t.Errorf("the marks were written twice:\n%s", text)
	}
	unclear := []byte(header + "A,,1,50,maybe\n")
	if _, err := reopen(t, unclear); err == nil || !strings.Contains(err.Error(), `"maybe" in row 2, column E is no mark`) {
		t.Error(err)
	}
	must(reopen(t, unclear, "--promise-row="))
}

func releasedWorkbook(name string) []byte {
	return must(os.ReadFile("../../dev/compat/testdata/29fa0e3/workbooks/" + name))
}

func TestAWorkbookOfVersion1FollowsItsPositions(t *testing.T) {
	for _, name := range []string{"pins.xlsx", "orders.xlsx", "ids.xlsx"} {
		data := releasedWorkbook(name)
		flags := []string{"--after-column=", "--deadline-column="}
		first := must(reopen(t, data, flags...))
		random := rand.New(rand.NewPCG(1, 1))
		for _, p := range first {
			for i, step := range p.Steps {
				o := step.Order
				again, err := reopen(t, shuffled(data, random, []string{o.ID}), flags...)
				if err != nil && i == len(p.Steps)-1 && strings.Contains(err.Error(), "no longer agree") {
					continue // it leaves no gap among the positions, so any break looks like one that was numbered over
				}
				if err != nil {
					t.Errorf("%s without %s: %v", name, o.ID, err)
				} else if got, want := again.handwork(), first.handwork(o.ID); got != want {
					t.Errorf("%s without %s: got %s, want %s", name, o.ID, got, want)
				}
			}
		}
	}
}

func TestADoubtAboutVersion1IsAQuestion(t *testing.T) {
	data := releasedWorkbook("pins.xlsx")
	for doubt, edit := range map[string]func(rows [][]string, position int) [][]string{
		"in several rows": func(rows [][]string, _ int) [][]string { return append(rows, rows[1]) },
		"position is gone": func(rows [][]string, position int) [][]string {
			rows[0][position] = "Notes"
			return rows
		},
		"no longer agree": func(rows [][]string, position int) [][]string {
			rows = slices.Delete(rows, 1, 2)
			for i := 1; i < len(rows); i++ {
				rows[i][position] = fmt.Sprint(i)
			}
			return rows
		},
	} {
		edited := rearranged(data, func(rows [][]string) [][]string { return edit(rows, slices.Index(rows[0], "position")) })
		if _, err := reopen(t, edited); err == nil || !strings.Contains(err.Error(), doubt) || !strings.Contains(err.Error(), "--first-row") {
			t.Errorf("%s: %v", doubt, err)
		}
		if _, err := reopen(t, edited, "--first-row=", "--promise-row=", "--after-column=", "--deadline-column="); err != nil {
			t.Errorf("%s is not settled: %v", doubt, err)
		}
	}
}

func TestTextStaysTextWithAnySeparator(t *testing.T) {
	ids := []string{"x;=1+1;", "x,+1+1", "x\t@SUM(1)", "x|-1+1", "x\n=1+1", `x;"=1+1"`, "x; =1+1", "x;''=1", "5, -3"}
	for _, separator := range ",;\t|" {
		var text bytes.Buffer
		out := csv.NewWriter(&text)
		out.Comma = separator
		must(0, out.Write([]string{"p", "id", "d"}))
		for i, id := range ids {
			must(0, out.Write([]string{"1", id, fmt.Sprint(i)}))
		}
		out.Flush()
		first := must(reopen(t, text.Bytes(), "-k=all"))
		written := first.as(CSV)
		// A spreadsheet that splits elsewhere does not understand the quotes.
		for piece := range strings.FieldsFuncSeq(string(written), func(r rune) bool { return strings.ContainsRune(",;\t|\n", r) }) {
			if piece = strings.TrimLeft(piece, `"`); strings.IndexAny(piece, "=+-@") == 0 || strings.HasPrefix(piece, " =") {
				t.Errorf("%q would be run, in\n%s", piece, written)
			}
		}
		if again := must(reopen(t, written, "-k=all")).as(JSON); !bytes.Contains(again, []byte(`"x;=1+1;"`)) || !bytes.Equal(must(reopen(t, written, "-k=all")).as(CSV), written) {
			t.Errorf("%s reads back as %s", written, again)
		}
	}
}

func TestTheRepeatedHourHasItsOffset(t *testing.T) {
	const jobs = "Job,Hours,Due\nA,1.75,2027-10-31 02:45\nB,0.5,2027-10-31T02:20:00+01:00\nC,1,2027-10-31 05:00\n"
	flags := []string{"--timezone=Europe/Berlin", "-k=all", "--objective=tardiness"}
	plans := must(reopen(t, []byte(jobs), append(flags, "--start=2027-10-31 01:00")...))
	for _, times := range []string{"01:00:00,2027-10-31 02:45:00+02:00,", "02:45:00+02:00,2027-10-31 02:15:00+01:00,", "02:15:00+01:00,2027-10-31 03:15:00,"} {
		if !bytes.Contains(plans.as(CSV), []byte(times)) {
			t.Errorf("no %s in\n%s", times, plans.as(CSV))
		}
	}
	late := must(reopen(t, []byte(jobs), append(flags, "--start=2027-10-31T02:30:00+01:00")...))
	if again := must(reopen(t, late.as(XLSX), "--start="+late[0].Book.Start())); again[0].Score != late[0].Score {
		t.Errorf("the score %v became %v", late[0].Score, again[0].Score)
	}
}
