package measure

import (
	"errors"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// WeightsExample shows how --weights is written.
const WeightsExample = "'High=5,Normal=2,Low=1'"

// ParseWeights reads a list of codes. Semicolons leave the comma free to be a decimal mark.
func ParseWeights(list string, format sheet.Format) (map[string]cell.Decimal, error) {
	if list == "" {
		return nil, nil
	}
	weights, separator := map[string]cell.Decimal{}, ","
	if strings.Contains(list, ";") {
		separator = ";"
	}
	for item := range strings.SplitSeq(strings.TrimSuffix(list, separator), separator) {
		at := strings.LastIndexByte(item, '=')
		weight, err := format.Number(strings.TrimSpace(item[at+1:]))
		if at < 0 || err != nil || weight.Digits < 0 {
			return nil, notice.Setting("weights", item, "a word or code with a weight from 0, as in "+WeightsExample)
		}
		code := cell.Key(strings.TrimSpace(item[:at]))
		if _, repeated := weights[code]; repeated {
			return nil, notice.Setting("weights", list, "a list that has each word or code once")
		}
		weights[code] = weight
	}
	return weights, nil
}

// readWeight reads planned row i's weight, unless there is no column of them.
func (r *reader) readWeight(weights []cell.Amount, i int) (err error) {
	if weights == nil {
		return nil
	}
	row, at := int(r.view.Planned[i]), r.Columns[column.Weight]
	c := r.Cell(row, at)
	weight, coded := r.set.Weights[cell.Key(c.Text)]
	switch {
	case coded:
	case cell.IsBlank(c.Text):
		weight = one
	case r.set.Weights != nil:
		return r.CellError(row, at, "has no weight in the list").Use("weights", "with one for each of "+notice.QuoteList(r.Distinct(r.view.Planned, at)))
	default:
		weight, err = r.Numbers.Parse(c, at)
	}
	switch {
	case errors.Is(err, cell.ErrNotNumber):
		return r.NumberError(row, column.Weight, err).UseTo("give words their weights", "weights", WeightsExample)
	case errors.Is(err, cell.ErrTooLarge):
		return r.CellError(row, at, "is too large: numbers must stay within 10^18. Use smaller weights")
	case err != nil:
		return r.NumberError(row, column.Weight, err)
	case weight.Digits < 0:
		return r.CellError(row, at, "is negative, but a weight is 0 or more. Correct it")
	}
	weights[i].Decimal = weight
	return nil
}
