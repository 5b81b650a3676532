package jobfile

import (
	"cmp"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/sheet"
)

var one = cell.Decimal{Digits: 1}

// paces are the rows' times on machines that have a speed or a rate.
type paces struct {
	divided map[division]cell.Amount
	times   sheet.Lengths // the same, for the tick to measure
	err     error
}

type division struct {
	time cell.Amount
	by   cell.Decimal
}

// mostDivisions bounds the time and the memory that exact quotients take.
const mostDivisions = 2_000_000

// workOut finds them all. After it, on only looks them up.
func (p *paces) workOut(w *whole, v *sheet.View, values *measure.Values) error {
	p.divided = map[division]cell.Amount{}
	for i, row := range v.Planned {
		for _, m := range w.choices.Of(row) {
			p.on(&w.plant.Machines[m], values, i)
		}
		if p.err != nil {
			return v.CellError(int(row), v.Columns[v.WorkRole()], "is too large at the speed of its machine. Use a larger unit of time")
		}
		if len(p.divided) > mostDivisions {
			return sheet.TooMany("different times at its machines' speeds", mostDivisions)
		}
	}
	return nil
}

// on is planned row i's run and setup on a machine.
func (p *paces) on(m *plant.Machine, values *measure.Values, i int) (run, setup cell.Amount) {
	run = p.divide(p.divide(values.Durations.Values[i], m.Rate), m.Speed)
	return run, p.divide(entry(&values.Setups, i), m.Speed)
}

// divide leaves a time as it is if the divisor is 0, which stands for none.
func (p *paces) divide(time cell.Amount, by cell.Decimal) cell.Amount {
	if by.Digits == 0 || by == one || time.Digits == 0 {
		return time
	}
	quotient, known := p.divided[division{time, by}]
	if !known {
		var err error
		quotient, err = time.Times(one, by)
		p.divided[division{time, by}], p.err = quotient, cmp.Or(p.err, err)
		p.times.Values = append(p.times.Values, quotient)
	}
	return quotient
}
