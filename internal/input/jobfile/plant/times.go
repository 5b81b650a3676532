package plant

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// RateColumn is the name of the column of rates in the table of machines, or empty.
func (p *Plant) RateColumn() string {
	if p.Table == nil || p.Table.at[rateField] < 0 {
		return ""
	}
	return p.Table.Header.Names[p.Table.at[rateField]]
}

// ReadRates gives each machine its rate, which must then be there.
func (p *Plant) ReadRates() error {
	t := p.Table
	at := t.at[rateField]
	for i := range p.Machines {
		m := &p.Machines[i]
		row := int(t.Planned[m.Entry])
		c, heading := t.Cell(row, at), t.Header.Headings[at]
		rate, _, err := t.Numbers.Within(c, at).Rate(c.Text)
		if errors.Is(err, cell.ErrWhichMark) {
			return t.from.Blame(t.WhichMarkError(row, at))
		}
		per := cmp.Or(rate.Seconds, heading.Per, heading.Unit, t.format.Unit)
		if err == nil && per != 0 {
			rate, err = cell.Amount{Decimal: rate.Decimal}.Times(cell.Decimal{Digits: cell.Hour}, cell.Decimal{Digits: int64(per)})
		}
		if err != nil || per == 0 || rate.Digits <= 0 {
			return t.from.Blame(t.CellError(row, at, "is not a rate with its unit of time. Write one such as 500/h, or call the column Pieces per hour"))
		}
		m.Rate = rate.Decimal
	}
	return nil
}

// Free reads when the machines are first free, by their Entry. It must be written as the
// due dates are, whose bare numbers have the given unit.
func (p *Plant) Free(dated bool, unit int32, log *sheet.Log) (*measure.Moments, error) {
	m, t := &measure.Moments{Amounts: sheet.Amounts{Role: column.Release}}, p.Table
	if t == nil || t.at[freeField] < 0 {
		return m, nil
	}
	m.Values, m.Given = make([]cell.Amount, len(t.Planned)), make([]bool, len(t.Planned))
	m.Dates = sheet.FindDates(t.View, column.Release, sheet.StartOfDay, t.format, new(sheet.Log))
	if m.Dates != nil {
		m.Instants = make([]int64, len(t.Planned))
		m.Dates.Settle(log)
	}
	if m.Dates != nil && t.format.DateOrder == "" {
		if _, err := sheet.SettleOrder([]*sheet.Dates{m.Dates}, log); err != nil {
			return nil, t.from.Blame(err)
		}
	}
	r := sheet.Reader{Sheet: &t.Sheet, Numbers: t.Numbers, Log: log}
	for i, row := range t.Planned {
		var err error
		m.Given[i] = t.text(int(row), freeField) != "" && cell.Fold(t.text(int(row), freeField)) != "now"
		switch {
		case !m.Given[i]:
		case dated != (m.Dates != nil):
			err = t.CellError(int(row), t.at[freeField], "is not written as the due dates are. Write dates in both, or numbers in both")
		case dated:
			m.Instants[i], err = m.Dates.Read(int(row))
		default:
			m.Values[i], _, err = r.Amount(int(row), column.Release)
			m.Values[i].Seconds = cmp.Or(m.Values[i].Seconds, t.HeadingOf(column.Release).Unit, unit)
			m.HasUnits = m.HasUnits || m.Values[i].Seconds != 0
		}
		if err != nil {
			return nil, t.from.Blame(err)
		}
	}
	return m, nil
}

// oddSpeed is more likely a percentage or a rate than a factor.
var oddSpeed = cell.Amount{Decimal: cell.Decimal{Digits: 10}}

func (m Machine) isOddlyFast() bool { return cell.Amount{Decimal: m.Speed}.Compare(oddSpeed) >= 0 }

// Describe says what is doubtful about the machines, and which columns of their table were read.
func (p *Plant) Describe(dated, families bool, log *sheet.Log) {
	t := p.Table
	if t == nil {
		log.Add(sheet.NoteNearMiss("machines", p.Names(), cell.NearMiss))
		return
	}
	// A table has settled the names, and a row's slip is then a bad cell.
	log.Add(sheet.NoteNearMiss("machines", p.Names(), cell.Lookalikes))
	if fast := slices.IndexFunc(p.Machines, Machine.isOddlyFast); fast >= 0 {
		m := p.Machines[fast]
		log.Add(notice.New("The times on %s were divided by its speed, %s. If that is a percentage, write it with %%, and if it is pieces per hour, call the column so.", notice.Quote(m.Name), m.Speed))
	}
	hasRates := p.Machines[0].Rate.Digits > 0
	idle := [fields]bool{noField: true, hoursField: !dated, closedField: !dated, currentField: !families, rateField: !hasRates}
	var used, unused []string
	for at, name := range t.Header.Names {
		if f := slices.Index(t.at[nameField:], at); f >= 0 && !idle[nameField+field(f)] {
			used = append(used, name)
		} else if name != "" {
			unused = append(unused, name)
		}
	}
	text := "Read " + notice.Count(len(p.Machines), "machine") + ", with " + notice.QuoteAll(used) + "."
	if len(unused) > 0 {
		text += " Not used: " + notice.QuoteList(unused) + "."
	}
	log.Add(&notice.Notice{Text: text, Flag: "machines"}, t.Numbers.Guess)
}
