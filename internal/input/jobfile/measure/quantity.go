package measure

import (
	"cmp"
	"errors"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
)

var one = cell.Decimal{Digits: 1}

// readWork reads planned row i's duration, or works it out from its quantity. It
// returns an error for each of the two cells.
func (r *reader) readWork(durations *sheet.Lengths, i int) (ofQuantity, ofTime error) {
	row, at := int(r.view.Planned[i]), r.Columns[column.Quantity]
	if at < 0 {
		return nil, r.readLength(durations, i)
	}
	c := r.Cell(row, at)
	quantity, err := cell.Quantity(c.Text, r.Numbers.Within(c, at).Number)
	if err != nil || quantity.Digits < 0 {
		ofQuantity = r.NumberError(row, column.Quantity, err)
	}
	time, pieces, ofTime := r.pace(durations, row)
	if ofQuantity != nil || ofTime != nil {
		return ofQuantity, ofTime
	}
	if time, err = time.Times(quantity, pieces); err != nil {
		return r.NumberError(row, column.Quantity, cell.ErrTooLarge), nil
	}
	durations.Put(i, time)
	return nil, nil
}

// pace is a time, and how many pieces a row's job makes in it.
func (r *reader) pace(durations *sheet.Lengths, row int) (time cell.Amount, pieces cell.Decimal, err error) {
	rate, inDays, at := r.set.Rate, r.set.RateInDays, r.Columns[column.Rate]
	if !r.set.HasRate {
		time, err = r.Length(durations, row)
		return time, cell.Decimal{Digits: max(1, r.HeadingOf(column.Duration).Pieces)}, err
	}
	if at >= 0 {
		c := r.Cell(row, at)
		rate, inDays, err = r.Numbers.Within(c, at).Rate(c.Text)
		if err == nil && rate.Digits <= 0 {
			err = errors.ErrUnsupported
		}
		if err != nil {
			return time, one, r.NumberError(row, column.Rate, err)
		}
	}
	heading := r.HeadingOf(column.Rate)
	durations.HasDays = durations.HasDays || inDays || rate.Seconds == 0 && heading.Per == cell.Day
	return cell.Amount{Decimal: one, Seconds: cmp.Or(rate.Seconds, heading.Per, heading.Unit, r.set.Unit)}, rate.Decimal, nil
}
