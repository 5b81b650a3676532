// Package route gathers a whole shop's rows into orders, and puts their steps in turn.
package route

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// An Order is steps in running order.
type Order []Step

// A Step is one row, or a row for each alternative.
type Step struct {
	Name string
	Rows []int // indices into the planned rows
}

// Number gives each row of the file the number of its order, from 0, as View.Numbers has them.
func Number(v *sheet.View) []int32 {
	at := v.Columns[column.Order]
	if at < 0 {
		at = v.Header.FindAdded(column.AddedOrder)
	}
	type identity struct {
		name string
		row  int32
	}
	numbers, known := make([]int32, v.Rows()), map[identity]int32{}
	for _, row := range v.All {
		id := identity{name: cell.Key(v.Cell(int(row), at).Text)}
		if id.name == "" {
			id.row = v.Parts.OrderOf(row)
		}
		if _, seen := known[id]; !seen {
			known[id] = int32(len(known))
		}
		numbers[row] = known[id]
	}
	return numbers
}

// Check is the error of a row that does not say which step of which order it is, or nil.
func Check(s *sheet.Sheet, row int) error {
	if at := s.Columns[column.Order]; at >= 0 && s.Cell(row, at).Text == "" {
		return s.CellError(row, at, "is empty. Write the order on each of its rows")
	}
	return nil
}

// Gather lists the orders as they first occur. turns, if not nil, are the steps' names in running order.
func Gather(v *sheet.View, turns []string, log *sheet.Log) (orders []Order, err error) {
	at := v.Columns[column.Step]
	if at < 0 {
		at = v.Header.FindAdded(column.AddedStep)
	}
	index, steps := map[int32]int{}, 0
	for i, row := range v.Planned {
		o, seen := index[v.Numbers[row]]
		if !seen {
			o = len(orders)
			index[v.Numbers[row]], orders = o, append(orders, nil)
		}
		if i > 0 && v.Parts.StepOf(row) == v.Parts.StepOf(v.Planned[i-1]) && seen {
			last := &orders[o][len(orders[o])-1]
			last.Rows = append(last.Rows, i)
			continue
		}
		steps++
		if steps > sheet.MaxSteps {
			return nil, sheet.TooMany("steps", sheet.MaxSteps)
		}
		orders[o] = append(orders[o], Step{Name: v.Cell(int(row), at).Text, Rows: []int{i}})
	}
	compare := compareNames
	if turns != nil {
		compare = func(a, b string) int { return slices.Index(turns, a) - slices.Index(turns, b) }
	}
	if word := firstWord(orders); turns == nil && word != "" {
		compare = nil
		log.Add(&notice.Notice{Text: "The step " + notice.Quote(word) + " has no number, so " + followPlan(v, orders), Flag: "step-column"})
	}
	for _, order := range orders {
		if err := order.putInTurn(v, at, compare); err != nil {
			return nil, err
		}
	}
	if turns == nil && compare != nil {
		noteOutline(orders, log)
	}
	return orders, nil
}

// noteOutline warns of the first two steps that would run the other way round as the numbers of an outline.
func noteOutline(orders []Order, log *sheet.Log) {
	for _, order := range orders {
		for i := 1; i < len(order); i++ {
			a, b := order[i-1].Name, order[i].Name
			if strings.Contains(a, ".") && strings.Contains(b, ".") && cell.CompareText(a, b) > 0 {
				text := "The step " + notice.Quote(a) + " runs before " + notice.Quote(b) + ", since both were read as decimals."
				log.Add(&notice.Notice{Text: text, Hint: "If they number an outline, give their last parts the same number of digits.", Flag: "step-column"})
				return
			}
		}
	}
}

// firstWord is the name of a step, among several, that says nothing of its turn, or empty. A letter does.
func firstWord(orders []Order) string {
	for _, order := range orders {
		for _, step := range order {
			if len(order) > 1 && utf8.RuneCountInString(step.Name) > 1 && !strings.ContainsFunc(step.Name, unicode.IsDigit) {
				return step.Name
			}
		}
	}
	return ""
}

// putInTurn sorts the steps by their names in a column, or names them by their turn. Without
// compare they stay as they stand.
func (o Order) putInTurn(v *sheet.View, at int, compare func(a, b string) int) error {
	isNumbered := v.Columns[column.RunsOn] != at && slices.ContainsFunc(o, func(s Step) bool { return cell.IsNumber(s.Name) })
	for i := range o {
		step := &o[i]
		if step.Name == "" && at >= 0 && len(o) > 1 {
			return v.CellError(step.row(v), at, "is empty, so the step's turn in its order is not clear. Fill it in")
		}
		if isNumbered && !beginsWithDigit(step.Name) && !cell.IsNumber(step.Name) {
			return v.CellError(step.row(v), at, "is not a number, as other steps of its order are, so its turn is not clear. Correct it")
		}
		step.Name = cmp.Or(step.Name, strconv.Itoa(i+1))
	}
	if at < 0 {
		return nil
	}
	sorted := o
	if compare == nil { // sorting then only brings repeats together
		sorted, compare = slices.Clone(o), compareNames
	}
	slices.SortStableFunc(sorted, func(a, b Step) int { return compare(a.Name, b.Name) })
	for i := 1; i < len(sorted); i++ {
		if compare(sorted[i-1].Name, sorted[i].Name) == 0 {
			return errTwice(v, at, sorted[i-1], sorted[i])
		}
	}
	return nil
}

func beginsWithDigit(name string) bool { return strings.IndexFunc(name, unicode.IsDigit) == 0 }

func (s Step) row(v *sheet.View) int { return int(v.Planned[s.Rows[0]]) }

// compareNames goes by the value of numbers, so 10.5 is after 10.25, and otherwise as people sort.
func compareNames(a, b string) int {
	a, b = cell.Key(a), cell.Key(b)
	number := func(text string) (float64, error) { return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) }
	x, errX := number(a)
	y, errY := number(b)
	if errX == nil && errY == nil {
		return cmp.Compare(x, y)
	}
	return cell.CompareText(a, b)
}

func errTwice(v *sheet.View, at int, a, b Step) error {
	first, second := a.row(v), b.row(v)
	n := notice.New("The order %s has the step %s twice, in %s and in %s.", notice.Quote(v.ID(int32(first))), notice.Quote(b.Name), v.Place(first, at), v.Place(second, at))
	n.Hint = "Give each step its own number. For a choice of machines, write one row with a list such as M1;M2."
	var used []int
	for _, role := range v.Roles() {
		used = append(used, v.Columns[role])
	}
	if v.Key(first, used) == v.Key(second, used) && v.Columns[column.ID] >= 0 {
		n.UseTo("plan repeated rows once", "unique", notice.Shell(v.NameOf(column.ID)+","+v.Header.Names[at]))
	}
	return v.About(second, at, n)
}
