package table

// Repeat builds a table of the given rows, of which any may come several times.
// Messages still point into t.
func (t *Table) Repeat(rows []int32) (*Table, error) {
	return t.remake(len(rows), func(row, _ int) int { return int(rows[row]) }, 0)
}

// CopyCells builds a table in which some cells are those of another row in their column.
func (t *Table) CopyCells(from map[Origin]int) (*Table, error) {
	width := 0
	for at := range from {
		width = max(width, at.Column+1)
	}
	return t.remake(t.Rows(), func(row, column int) int {
		if other, copied := from[Origin{row, column}]; copied {
			return other
		}
		return row
	}, width)
}

// remake takes each cell from the row of t that origin gives, where the column −1
// stands for the whole row. No row may be left empty.
func (t *Table) remake(rows int, origin func(row, column int) int, leastWidth int) (*Table, error) {
	var b builder
	for row := 0; row < rows && b.err == nil; row++ {
		for column := range max(leastWidth, t.Width(origin(row, -1))) {
			b.copy(t, origin(row, column), column)
		}
		b.endRow(t.Line(origin(row, -1)))
	}
	out, err := b.finishLike(t)
	out.place = func(row, column int) string { return t.Place(origin(row, column), column) }
	return out, err
}

// Build makes a table of rows that are numbered from 1, none of them empty. place says where each cell is from.
func Build(rows, columns int, cell func(row, column int) Cell, place func(row, column int) string) (*Table, error) {
	var b builder
	for row := 0; row < rows && b.err == nil; row++ {
		for column := range columns {
			b.add(cell(row, column))
		}
		b.endRow(row + 1)
	}
	b.table.place = place
	return b.finish()
}
