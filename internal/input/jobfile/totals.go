package jobfile

import "slices"

// isTotal recognises a row that sums up those above it. A job may be called
// Total, and a customer Total Energies, so the label alone is not enough.
func (r *reader) isTotal(row int, above []int32, afterTotal bool) bool {
	t, c := r.book.Table, r.book.Columns
	undated, last := isBlank(t.Cell(row, c.dueColumn()).Text), row >= t.Rows()-3
	if !undated && !last && !afterTotal {
		return false
	}
	label := firstText(t, row)
	words := headerWords(label[:min(len(label), longestHeader)])
	mentions := slices.ContainsFunc(words, func(word string) bool { return totalWords[word] })
	saysOnly := mentions && !slices.ContainsFunc(words, func(word string) bool { return !totalWords[word] && units[word] == 0 })
	switch unnamed := c.ID < 0 || t.Cell(row, c.ID).Text == ""; {
	case saysOnly && (undated || afterTotal || t.Cell(row, c.Duration).Text == ""):
		return true
	case saysOnly, mentions && undated, last && undated && unnamed && len(above) > 1:
		return r.sumsUp(row, above, mentions)
	}
	return false
}

// sumsUp reports whether a row's duration is the sum of all those above it, or,
// for a subtotal, of the last few.
func (r *reader) sumsUp(row int, above []int32, subtotal bool) bool {
	column, s := r.book.Columns.Duration, scaler{unit: hour, common: 1}
	size := func(row int) float64 {
		a, _ := r.numbers.duration(r.book.Table.Cell(row, column), column)
		return s.size(a)
	}
	total := size(row)
	rest := total
	for i, job := range slices.Backward(above) {
		if rest -= size(int(job)); rest < 1e-6*total && (subtotal || i == 0) {
			return rest > -1e-6*total
		}
	}
	return false
}
