package jobfile

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
)

var totalWords = cell.WordSet(`total, totals, sum, subtotal, grand, summe, gesamt, gesamtsumme, gesamtergebnis,
		ergebnis, zwischensumme, suma, soma, totales, somme, totaux, totale, general, geral, 合计, 总计,
		average, mean, mittelwert, durchschnitt, promedio, média, moyenne`)

// longestLabel keeps a cell of prose from being searched for those words.
const longestLabel = 120

// isTotal recognises a row that sums up those above it. A job may be called
// Total, and a customer Total Energies, so the label alone is not enough.
func (s *selection) isTotal(row int, above []int32, afterTotal bool) bool {
	t, c := s.Table, &s.columns
	undated, last := cell.IsBlank(t.Cell(row, c[s.dueRole()]).Text), row >= t.Rows()-3
	if !undated && !last && !afterTotal {
		return false
	}
	label := firstText(t, row)
	words := column.Words(label[:min(len(label), longestLabel)])
	mentions := slices.ContainsFunc(words, func(word string) bool { return totalWords[word] })
	saysOnly := mentions && !slices.ContainsFunc(words, func(word string) bool { return !totalWords[word] && cell.Unit(word) == 0 })
	switch unnamed := c[column.ID] < 0 || t.Cell(row, c[column.ID]).Text == ""; {
	case saysOnly && (undated || afterTotal || t.Cell(row, c[s.workRole()]).Text == ""):
		return true
	case saysOnly, mentions && undated, last && undated && unnamed && len(above) > 1:
		return s.sumsUp(row, above, mentions)
	}
	return false
}

// sumsUp reports whether a row's duration is the sum of all those above it, or,
// for a subtotal, of the last few.
func (s *selection) sumsUp(row int, above []int32, subtotal bool) bool {
	at, seconds := s.columns[s.workRole()], cell.NewScaler(cell.Hour, 1)
	size := func(row int) float64 {
		a, _ := s.numbers.duration(s.Cell(row, at), at)
		return seconds.Size(a)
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
