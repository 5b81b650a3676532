package plant

import (
	"strings"

	"github.com/ksum/ksum/internal/input/table"
)

// A Row is one of a table of machines, as it was written.
type Row struct {
	Machine string `json:"machine"`
	Centre  string `json:"centre"`
	Count   string `json:"count"`
	Speed   string `json:"speed"`
	Rate    string `json:"rate"`
	Hours   string `json:"hours"`
	Closed  string `json:"closed"`
	Free    string `json:"free"`
	Current string `json:"current"`
	// RateHeader may hold the rates' unit.
	RateHeader string `json:"rate_header,omitempty"`
}

// Written lists the table's machines, so that they can be edited and written again under plain headers.
func (t *Table) Written() (rows []Row) {
	for _, planned := range t.Planned {
		text := func(f field) string { return t.text(int(planned), f) }
		row := Row{Machine: text(nameField), Centre: text(centreField), Count: text(countField), Speed: text(speedField), Rate: text(rateField),
			Hours: text(hoursField), Closed: text(closedField), Free: text(freeField), Current: text(currentField)}
		if t.Cell(int(planned), t.at[closedField]).Kind == table.DateTime {
			row.Closed = strings.TrimSuffix(row.Closed, " 00:00:00")
		}
		if row.Speed != "" && strings.Contains(t.Header.Names[t.at[speedField]], "%") {
			row.Speed = strings.TrimSuffix(row.Speed, "%") + "%"
		}
		if row.Rate != "" {
			row.RateHeader = t.Header.Names[t.at[rateField]]
		}
		rows = append(rows, row)
	}
	return rows
}
