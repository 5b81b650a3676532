package plant

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
)

// What a column of machines holds that planning each value on its own would misread.

var outsideWords = cell.WordSet(`outsourced, outsource, outside, external, extern, subcontract, subcontracted, subcontractor, subcon, vendor,
	fremd, fremdfertigung, fremdbearbeitung, externo, subcontratado, terceirizado, sous-traitance, 外协`)

// IsOutside reports whether a machine's name says that others do its work.
func IsOutside(name string) bool {
	return outsideWords[cell.Fold(name)] || slices.ContainsFunc(column.Words(name), func(word string) bool { return outsideWords[word] })
}

// NotMachines lists those of a column's different values that leave the machine open or give a
// choice, and those that may do so, since only some of their parts are known.
func NotMachines(values []string) (sure, doubtful []string) {
	c := Choices{plant: newPlant(), plain: map[string]bool{}}
	for _, value := range values {
		c.plain[cell.Key(value)] = len(cell.Items(value)) == 1 && !weakBreak.MatchString(value)
	}
	for _, value := range values {
		parts, known := c.parts(value)
		items := cell.Items(value)
		isList := len(items) > 1 && (strings.Contains(value, ";") || slices.ContainsFunc(items, func(item string) bool { return c.plain[cell.Key(item)] }))
		switch {
		case MeansAny(value) && len(values) > 1, isList, len(parts) > 1 && known == len(parts):
			sure = append(sure, value)
		case len(parts) > 1 && known > 0:
			doubtful = append(doubtful, value)
		}
	}
	return sure, doubtful
}
