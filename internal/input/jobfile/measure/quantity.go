package measure

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
)

var one = cell.Decimal{Digits: 1}

// readWork reads planned row i's duration. It returns an error for a factor's cell and one for the time's.
func (r *reader) readWork(durations *sheet.Lengths, i int) (ofFactor, ofTime error) {
	row := int(r.view.Planned[i])
	if r.set.Default != nil && r.lacksWork(row) {
		time := *r.set.Default
		time.Seconds = cmp.Or(time.Seconds, r.Units.Duration)
		durations.Put(i, time)
		r.defaulted = append(r.defaulted, r.view.ID(int32(row)))
		return nil, nil
	}
	if r.Columns[column.Quantity] < 0 && r.Columns[column.Crew] < 0 {
		return nil, r.readLength(durations, i)
	}
	times, ofQuantity := r.repeats(row)
	crew, ofCrew := r.factor(row, column.Crew)
	time, pieces, ofTime := r.pace(durations, row)
	if ofFactor = cmp.Or(ofQuantity, ofCrew); ofFactor != nil || ofTime != nil {
		return ofFactor, ofTime
	}
	shares, err := cell.Amount{Decimal: pieces}, error(nil)
	if crew != one {
		shares, err = shares.Times(crew, one)
	}
	if err == nil && shares.Digits > 0 {
		time, err = time.Times(times, shares.Decimal)
	}
	if err != nil || shares.Digits == 0 {
		return r.NumberError(row, r.WorkRole(), cell.ErrTooLarge), nil
	}
	durations.Put(i, time)
	return nil, nil
}

func (r *reader) lacksWork(row int) bool {
	return slices.ContainsFunc([]column.Role{column.Duration, column.Quantity, column.Rate}, func(role column.Role) bool {
		return r.Columns[role] >= 0 && cell.IsBlank(r.TextOf(row, role))
	})
}

// repeats is a row's quantity, or the number of batches that hold it.
func (r *reader) repeats(row int) (cell.Decimal, error) {
	quantity, err := r.factor(row, column.Quantity)
	if err != nil || r.Columns[column.Batch] < 0 {
		return quantity, err
	}
	size, err := r.factor(row, column.Batch)
	if err != nil {
		return quantity, err
	}
	batches, err := quantity.Fills(size)
	if err != nil {
		return quantity, r.NumberError(row, column.Quantity, err)
	}
	return batches, nil
}

// factor reads a count, which is 1 if no column has it. Only a quantity may be 0, and only a crew blank.
func (r *reader) factor(row int, role column.Role) (cell.Decimal, error) {
	at := r.Columns[role]
	c := r.Cell(row, at)
	if at < 0 || role == column.Crew && cell.IsBlank(c.Text) {
		return one, nil
	}
	count, err := cell.Quantity(c.Text, r.Numbers.Within(c, at).Number)
	if err != nil || count.Digits < 0 || count.Digits == 0 && role != column.Quantity {
		return one, r.NumberError(row, role, err)
	}
	return count, nil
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
