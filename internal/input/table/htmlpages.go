package table

import "slices"

// joinPages drops empty tables, and joins those that are one list in pieces: with
// the header repeated, or with figures under none. Titles may stand between.
func joinPages(tables []*htmlTable) (joined []*htmlTable, err error) {
	latest := map[int]*htmlTable{} // of each span
	for _, t := range tables {
		if len(t.rows) == 0 {
			continue
		}
		if list := latest[t.span]; list == nil || !list.goesOnIn(t) {
			joined, latest[t.span] = append(joined, t), t
		} else if err := list.append(t.grid); err != nil {
			return nil, err
		}
	}
	return joined, nil
}

func (t *htmlTable) goesOnIn(next *htmlTable) bool {
	top := next.cellsOf(0)
	isFigure := func(c gridCell) bool { return c.text == "" || '0' <= c.text[0] && c.text[0] <= '9' }
	// Each page may have a title of its own above the header.
	for i := range min(3, len(t.rows), len(next.rows)) {
		if header := t.cellsOf(i); len(header) > 1 && slices.Equal(header, next.cellsOf(i)) {
			return true
		}
	}
	return next.width > 1 && slices.ContainsFunc(top, isFigure)
}

// append moves another grid's cells under a grid's own.
func (g *grid) append(other *grid) error {
	below, _ := g.Size()
	for i, row := range other.rows {
		for _, c := range other.cellsOf(i) {
			if err := g.add(below+int(row.at), int(c.column), c, len(c.text)); err != nil {
				return err
			}
		}
	}
	for _, m := range other.merges {
		g.merges = append(g.merges, merge{m.first + below, m.last + below, m.column})
	}
	g.pieces++
	g.hidden += other.hidden
	g.asides += other.asides
	g.memory.Release(int64(other.bytes))
	other.cells, other.rows = nil, nil
	return nil
}
