package table

// An Addition is a column of another table that is set beside a table's own.
type Addition struct {
	Name     string
	From, To int // the column there, and here
}

// Widen builds a table that has additions from another. The header has own
// columns: an addition to one of those replaces it, and the rest follow. match gives each row
// under the header its row in the other table, or −1. Messages still point into
// the two, and call the other by the given name.
func (t *Table) Widen(header, own int, other *Table, name string, additions []Addition, match []int32) (*Table, error) {
	width := own
	for _, a := range additions {
		width = max(width, a.To+1)
	}
	added := make([]*Addition, width)
	for i, a := range additions {
		added[a.To] = &additions[i]
	}
	var b builder
	var rows []int // of t, as one that was left empty is dropped
	for row := 0; row < t.Rows() && b.err == nil; row++ {
		for column := range max(width, t.Width(row)+width-own) {
			switch {
			case column >= width:
				b.copy(t, row, column-width+own)
			case added[column] == nil:
				b.copy(t, row, column)
			case row == header:
				b.add(Cell{Text: added[column].Name})
			case row > header && match[row] >= 0:
				b.add(other.Cell(int(match[row]), added[column].From))
			default:
				b.add(Cell{})
			}
		}
		if b.endRow(t.Line(row)); b.table.Rows() > len(rows) {
			rows = append(rows, row)
		}
	}
	out, err := b.finishLike(t)
	out.place = func(row, column int) string {
		switch row = rows[row]; {
		case column >= width:
			return t.Place(row, column-width+own)
		case column < 0 || added[column] == nil:
			return t.Place(row, column)
		case match[row] < 0:
			return t.Place(row, -1)
		}
		return name + other.Place(int(match[row]), added[column].From)
	}
	return out, err
}
