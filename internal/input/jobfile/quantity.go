package jobfile

import (
	"cmp"
	"errors"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

var one = cell.Decimal{Digits: 1}

// hasRate reports whether durations come from quantities over a rate.
func (o *Options) hasRate() bool { return o.Rate != "" || o.Columns[column.Rate] != "" }

func (s *settings) parseRate() (err error) {
	switch {
	case s.Rate != "" && s.Columns[column.Rate] != "":
		return &notice.Notice{Text: "A rate is either one for all jobs or in a column. Choose one.", Flag: "rate", Hint: "Leave out this or --rate-column.", Usage: true}
	case s.hasRate() && s.Columns[column.Duration] != "":
		return &notice.Notice{Text: "A job has either a duration or a rate. Choose one.", Flag: "duration-column", Hint: "Leave out this or the rate.", Usage: true}
	case s.Rate == "":
		return nil
	}
	if s.rate, s.rateInDays, err = s.notation().Rate(s.Rate); err != nil || s.rate.Digits <= 0 || s.rate.Seconds == 0 {
		return notice.Setting("rate", s.Rate, "so many in a unit of time, such as 500/h")
	}
	return nil
}

// quantityHint tells a file without durations how to get them from quantities.
func (s *sheet) quantityHint() string {
	name := "NAME"
	if found := s.header.Suggesting(column.Quantity); s.columns[column.Quantity] >= 0 {
		name = s.name(column.Quantity)
	} else if len(found) > 0 {
		name = s.header.Names[found[0]]
	}
	return "To work durations out from quantities, use --quantity-column " + notice.Shell(name) +
		" with --rate 500/h, --rate-column NAME or a duration per piece; --join FILE brings those from a second table."
}

// checkWork refuses a time per piece as a rate, and the reverse.
func (s *sheet) checkWork(set *settings) error {
	switch rate := s.heading(column.Rate); {
	case rate.Pieces > 0 && rate.Unit != 0:
		return notice.New("%s is a time per piece, and not a rate.", notice.Quote(s.name(column.Rate))).Use("duration-column", notice.Shell(s.name(column.Rate))+" in place of --rate-column")
	case rate.OddUnit && set.unit == 0:
		return notice.New("The header %s names a unit whose length is not clear.", notice.Quote(s.name(column.Rate))).Use("unit", "with its length, such as 8h")
	case s.heading(column.Duration).Per != 0 && s.columns[column.Quantity] >= 0:
		return notice.New("%s is a rate, and not a time per piece.", notice.Quote(s.name(column.Duration))).Use("rate-column", notice.Shell(s.name(column.Duration))+" in place of --duration-column")
	}
	return nil
}

// readWork reads planned row i's duration, or works it out from its quantity. It
// returns an error for each of the two cells.
func (r *valueReader) readWork(durations *lengths, i int, set *settings) (ofQuantity, ofTime error) {
	row, at := int(r.planned[i]), r.columns[column.Quantity]
	if at < 0 {
		return nil, r.readLength(durations, i)
	}
	c := r.Cell(row, at)
	quantity, err := cell.Quantity(c.Text, r.numbers.within(c, at).Number)
	if err != nil || quantity.Digits < 0 {
		ofQuantity = r.numberError(row, column.Quantity, err)
	}
	time, pieces, ofTime := r.pace(durations, row, set)
	if ofQuantity != nil || ofTime != nil {
		return ofQuantity, ofTime
	}
	if time, err = time.Times(quantity, pieces); err != nil {
		return r.numberError(row, column.Quantity, cell.ErrTooLarge), nil
	}
	durations.put(i, time, 0)
	return nil, nil
}

// pace is a time, and how many pieces a row's job makes in it.
func (r *valueReader) pace(durations *lengths, row int, set *settings) (time cell.Amount, pieces cell.Decimal, err error) {
	rate, inDays, at := set.rate, set.rateInDays, r.columns[column.Rate]
	if !set.hasRate() {
		time, err = r.length(durations, row)
		return time, cell.Decimal{Digits: max(1, r.heading(column.Duration).Pieces)}, err
	}
	if at >= 0 {
		c := r.Cell(row, at)
		if rate, inDays, err = r.numbers.within(c, at).Rate(c.Text); err == nil && rate.Digits <= 0 {
			err = errors.ErrUnsupported
		}
		if err != nil {
			return time, one, r.numberError(row, column.Rate, err)
		}
	}
	heading := r.heading(column.Rate)
	durations.hasDays = durations.hasDays || inDays || rate.Seconds == 0 && heading.Per == cell.Day
	return cell.Amount{Decimal: one, Seconds: cmp.Or(rate.Seconds, heading.Per, heading.Unit, set.unit)}, rate.Decimal, nil
}
