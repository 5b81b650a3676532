package jobfile

import (
	"errors"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

const weightsExample = "'High=5,Normal=2,Low=1'"

// parseWeights reads the list of codes. Semicolons leave the comma free to be a decimal mark.
func (s *settings) parseWeights() error {
	if s.Weights == "" {
		return nil
	}
	s.weights = map[string]cell.Decimal{}
	separator := map[bool]string{true: ";", false: ","}[strings.Contains(s.Weights, ";")]
	for item := range strings.SplitSeq(strings.TrimSuffix(s.Weights, separator), separator) {
		at := strings.LastIndexByte(item, '=')
		weight, err := s.number(strings.TrimSpace(item[at+1:]))
		if at < 0 || err != nil || weight.Digits < 0 {
			return notice.Setting("weights", item, "a word or code with a weight from 0, as in "+weightsExample)
		}
		code := valueKey(strings.TrimSpace(item[:at]))
		if _, repeated := s.weights[code]; repeated {
			return notice.Setting("weights", s.Weights, "a list that has each word or code once")
		}
		s.weights[code] = weight
	}
	return nil
}

// number reads a number in a setting. A point is a decimal mark, as is a comma
// that cannot mark thousands.
func (s *settings) number(text string) (cell.Decimal, error) {
	return cell.Number(text, func(n cell.Numeral) byte {
		switch point, comma := n.Marks(); {
		case !point:
			return ','
		case comma && (s.mark != 0 || strings.Contains(text, ",")):
			return s.mark
		}
		return '.'
	})
}

// readWeight reads planned row i's weight, unless there is no column of them.
func (r *valueReader) readWeight(weights []cell.Amount, i int, set *settings) (err error) {
	if weights == nil {
		return nil
	}
	row, at := int(r.planned[i]), r.columns[column.Weight]
	c := r.Cell(row, at)
	weight, coded := set.weights[valueKey(c.Text)]
	switch {
	case coded:
	case cell.IsBlank(c.Text):
		weight = cell.Decimal{Digits: 1}
	case set.weights != nil:
		return r.cellError(row, at, "has no weight in the list").Use("weights", "with one for each of "+notice.QuoteList(r.values(r.planned, at)))
	default:
		weight, err = r.numbers.parse(c, at)
	}
	switch {
	case errors.Is(err, cell.ErrNotNumber):
		return r.numberError(row, column.Weight, err).UseTo("give words their weights", "weights", weightsExample)
	case errors.Is(err, cell.ErrTooLarge):
		return r.cellError(row, at, "is too large: numbers must stay within 10^18. Use smaller weights")
	case err != nil:
		return r.numberError(row, column.Weight, err)
	case weight.Digits < 0:
		return r.cellError(row, at, "is negative, but a weight is 0 or more. Correct it")
	}
	weights[i].Decimal = weight
	return nil
}
