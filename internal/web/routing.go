package web

import (
	"context"
	"net/http"
	"slices"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// mostSheets bounds the sheets that are tried as a routing, or as a table of machines.
const mostSheets = 8

// A namedHeader is that of a sheet.
type namedHeader struct {
	sheet string
	column.Header
}

// suggestRouting answers with the settings that plan a workbook's orders by its routing
// sheet, as a notice with a fix. It has none unless the file reads with them.
func (s *server) suggestRouting(c *call) error {
	sent, query, err := s.receive(c)
	if err != nil {
		return err
	}
	if err := s.takeSettings(c, query); err != nil {
		return err
	}
	c.request.File.Open = sent.open
	notices := []message{}
	if n := routingOf(c.r.Context(), sent.jobs, c.request.File); n != nil {
		notices = append(notices, messageOf(n))
	}
	writeJSON(c.w, http.StatusOK, map[string][]message{"notices": notices})
	return nil
}

func routingOf(ctx context.Context, data []byte, options jobfile.Options) *notice.Notice {
	headers := headersOf(ctx, data, options)
	for _, routing := range headers {
		for _, orders := range headers {
			for _, settings := range routingSettings(orders, routing, headers) {
				if reads(ctx, data, options, settings) {
					n := notice.New("The sheet %s seems to hold the steps of the orders in %s.", notice.Quote(routing.sheet), notice.Quote(orders.sheet))
					return n.Offer("Plan the whole shop", settings...)
				}
			}
		}
	}
	return nil
}

// headersOf reads the first row with several cells on each sheet.
func headersOf(ctx context.Context, data []byte, options jobfile.Options) (headers []namedHeader) {
	file, err := table.Open(ctx, data, options.Options)
	if err != nil || len(file.Names) < 2 {
		return nil
	}
	for i, name := range file.Names[:min(len(file.Names), mostSheets)] {
		if t, err := file.Table(i); err == nil && !file.IsHidden(i) {
			headers = append(headers, namedHeader{name, headerOf(t)})
		}
	}
	return headers
}

func headerOf(t *table.Table) column.Header {
	for row := range t.Rows() {
		names := make([]string, t.Width(row))
		for at := range names {
			names[at] = t.Cell(row, at).Text
		}
		if len(names) > 1 && names[0]+names[1] != "" {
			return column.NewHeader(names)
		}
	}
	return column.Header{}
}

// first is the column that best suggests a role, or −1.
func (h namedHeader) first(role column.Role) int {
	if columns := h.Suggesting(role); len(columns) > 0 {
		return columns[0]
	}
	return -1
}

// routingSettings lists the ways to read two sheets as orders and their routing, the fullest first.
// Each has flags and values in turn.
func routingSettings(orders, routing namedHeader, all []namedHeader) (ways [][]string) {
	machine, duration := routing.first(column.Machine), routing.first(column.Duration)
	if orders.sheet == routing.sheet || orders.first(column.Due) < 0 || machine < 0 || duration < 0 {
		return nil
	}
	settings := []string{"sheet", orders.sheet, "routing", routing.sheet, "machine-column", routing.Names[machine]}
	if step := routing.first(column.Step); step >= 0 {
		settings = append(settings, "step-column", routing.Names[step])
	}
	// A product's routing cannot know an order's quantity, so its times are for one piece.
	id := orders.first(column.ID)
	isByOrder := id >= 0 && routing.Has(orders.Names[id])
	if quantity := orders.first(column.Quantity); quantity >= 0 && (!isByOrder || routing.Headings[duration].Pieces > 0) {
		settings = append(settings, "quantity-column", orders.Names[quantity], "duration-column", routing.Names[duration])
	}
	for _, other := range all {
		if other.sheet != orders.sheet && other.sheet != routing.sheet && slices.ContainsFunc(other.Names, plant.NamesMachines) {
			ways = append(ways, slices.Concat(settings, []string{"machines", other.sheet}))
		}
	}
	return append(ways, settings)
}

// reads reports whether the file can be read with some further settings.
func reads(ctx context.Context, data []byte, options jobfile.Options, settings []string) bool {
	var tried plan.Settings
	flags := tried.Flags()
	tried.File = options
	for pair := range slices.Chunk(settings, 2) {
		if flags.Set(pair[0], pair[1]) != nil {
			return false
		}
	}
	_, err := jobfile.Read(ctx, data, tried.File)
	return err == nil
}
