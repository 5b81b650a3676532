package benchmark

import (
	"iter"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// The columns of a shop's form, which has a row for each step.
const OrderColumn, StepColumn, ChoicesColumn, DueColumn = "order", "step", "choices", "due"

// Choices yields each machine and time of a cell such as "M1=5 M3=4".
func Choices(text string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for choice := range strings.FieldsSeq(text) {
			if machine, time, _ := strings.Cut(choice, "="); !yield(machine, time) {
				return
			}
		}
	}
}

// A shopReader goes through a shop's form, line by line.
type shopReader struct {
	flexible        bool
	machines        int
	hasZero, hasTop bool // among the machines' numbers, which count from 0 or from 1
	steps           []shopStep
	words           []string // what is left of the line
}

type shopStep struct {
	row, order, turn int
	choices          string
}

// Shop reads a job shop. After the numbers of orders and of machines, each line is an order,
// with a machine and a time for each step. In the flexible form the line begins with its
// number of steps, and each step with its number of such pairs.
func Shop(t *table.Table, flexible bool) (Form, error) {
	r := shopReader{flexible: flexible}
	declared, orders := 0, 0
	for row := range t.Rows() {
		r.words = strings.Fields(strings.Join(t.Texts(row), " "))
		isTitle := declared == 0 && !cell.IsPlainInteger(r.first())
		if isTitle || strings.HasPrefix(r.first(), "#") {
			continue
		}
		var problem string
		if declared == 0 {
			declared, problem = r.readCounts()
		} else {
			orders++
			problem = r.readOrder(row, orders)
		}
		switch {
		case problem != "":
			return Form{}, notice.New("In %s, %s.", t.Place(row, -1), problem).Use("form", "with the other of jobshop and flexible, or correct the line")
		case r.machines > sheet.MaxMachines:
			return Form{}, sheet.TooMany("machines", sheet.MaxMachines)
		case len(r.steps) > sheet.MaxSteps:
			return Form{}, sheet.TooMany("steps", sheet.MaxSteps)
		}
	}
	if declared == 0 {
		return Form{}, notice.New("No line has the numbers of orders and of machines, with which this form begins.").Use("form", "only for a benchmark's text file")
	}
	if orders != declared {
		return Form{}, notice.New("The file declares %s, but goes on for %s. Correct the count or the lines.", notice.Count(declared, "order"), notice.Count(orders, "line"))
	}
	return r.form(t)
}

func (r *shopReader) first() string {
	if len(r.words) == 0 {
		return ""
	}
	return r.words[0]
}

// next takes a whole number from 0 off the line, or is −1.
func (r *shopReader) next() int {
	number, err := strconv.Atoi(r.first())
	if err != nil || number < 0 {
		return -1
	}
	r.words = r.words[1:]
	return number
}

// lacks words the problem that the line does not go on as it must.
func (r *shopReader) lacks(what string) string {
	if len(r.words) == 0 {
		return "the line ends before " + what
	}
	return notice.Quote(r.first()) + " stands in place of " + what
}

// readCounts passes over a third number, the mean number of a step's machines.
func (r *shopReader) readCounts() (orders int, problem string) {
	orders = r.next()
	r.machines = r.next()
	if orders < 1 || r.machines < 1 || len(r.words) > 2 {
		return 0, "the line does not have just the numbers of orders and of machines"
	}
	return orders, ""
}

func (r *shopReader) readOrder(row, order int) (problem string) {
	steps := (len(r.words) + 1) / 2
	if r.flexible {
		steps = r.next()
	}
	if steps < 1 {
		return "the line does not begin with its number of steps"
	}
	for turn := 1; turn <= steps && len(r.steps) <= sheet.MaxSteps; turn++ {
		choices, problem := r.readStep()
		if problem != "" {
			return problem + ", in step " + strconv.Itoa(turn)
		}
		r.steps = append(r.steps, shopStep{row, order, turn, choices})
	}
	if len(r.words) > 0 && len(r.steps) <= sheet.MaxSteps {
		return "the line goes on after its " + notice.Count(steps, "step")
	}
	return ""
}

func (r *shopReader) readStep() (choices, problem string) {
	count := 1
	if r.flexible {
		count = r.next()
	}
	if count < 1 {
		return "", "the number of machines is missing or 0"
	}
	var pairs []string
	for range count {
		machine := r.next()
		if machine < 0 {
			return "", r.lacks("a machine's number")
		}
		r.hasZero, r.hasTop = r.hasZero || machine == 0, r.hasTop || machine == r.machines
		if machine > r.machines || r.hasZero && r.hasTop {
			return "", "machine " + strconv.Itoa(machine) + " is not one of the " + strconv.Itoa(r.machines) + " that the file declares"
		}
		time := r.next()
		if time < 0 {
			return "", r.lacks("a whole time")
		}
		pairs = append(pairs, "M"+strconv.Itoa(machine)+"="+strconv.Itoa(time))
	}
	return strings.Join(pairs, " "), ""
}

// form makes a table of the steps, all due at 0.
func (r *shopReader) form(t *table.Table) (Form, error) {
	names := []string{OrderColumn, StepColumn, ChoicesColumn, DueColumn}
	text := func(row, at int) table.Cell {
		if row == 0 {
			return table.Cell{Text: names[at]}
		}
		step := r.steps[row-1]
		return table.Cell{Text: [...]string{strconv.Itoa(step.order), strconv.Itoa(step.turn), step.choices, "0"}[at]}
	}
	place := func(row, _ int) string { return t.Place(r.steps[max(0, row-1)].row, -1) }
	steps, err := table.Build(len(r.steps)+1, len(names), text, place)
	return Form{Jobs: sheet.New(steps, names, 1)}, err
}
