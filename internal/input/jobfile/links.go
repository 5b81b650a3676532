package jobfile

import (
	"maps"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/route"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// mostLinks bounds the predecessors of all orders, which a key may multiply.
const mostLinks = 10_000_000

// link reads an item of a list of predecessors. An id wins over the form 12FS+4h.
func (d *directory) link(item string) route.Link {
	if link, ok := d.links[item]; ok && !d.has(item) && (d.has(link.ID) || d.partial || link.Wait.Digits > 0) {
		return link
	}
	return route.Link{ID: item}
}

// goByKey has names stand for all the orders with that value of --after-key.
func (d *directory) goByKey(orders []route.Order) {
	d.places = map[string][]Place{}
	for o, order := range orders {
		for _, row := range order.Cells(d.View, column.AfterKey) {
			key := cell.Key(d.TextOf(row, column.AfterKey))
			d.places[key] = append(d.places[key], Place{Job: o})
		}
	}
}

// linkOrders gives each of a whole shop's orders the predecessors on any of its rows.
func (d *directory) linkOrders(orders []route.Order, s *Shop, log *sheet.Log) error {
	byKey, group := d.Columns[column.AfterKey] >= 0, d.groups[0]
	if byKey {
		d.goByKey(orders)
	}
	var absent, several []string
	links := 0
	for o, order := range orders {
		waits, rows := map[int]int64{}, order.Cells(d.View, column.After)
		if len(rows) > 1 {
			several = append(several, group.Jobs[o].ID)
		}
		for _, row := range rows {
			for _, item := range d.split(d.TextOf(row, column.After)) {
				link := d.link(item)
				places, err := d.ordersOf(link, row, item)
				if err != nil {
					return err
				}
				if len(places) == 0 {
					absent = append(absent, link.ID+" before "+group.Jobs[o].ID)
				}
				links += len(places)
				if links > mostLinks {
					return sheet.TooMany("links between orders", mostLinks)
				}
				for _, at := range places {
					waits[at.Job] = max(waits[at.Job], s.axis.Ticks(link.Wait))
				}
			}
		}
		if byKey { // an order may rework its own material
			delete(waits, o)
		}
		s.follow(o, &group.Rules[o], waits)
	}
	if len(several) > 0 {
		log.Add(notice.New("The rows of an order name different predecessors, so its first step waits for them all: %s.", notice.List(several)))
	}
	if len(absent) > 0 && byKey {
		log.Add(notice.New("No planned order has this %s, so it was taken to be in stock: %s.", notice.Quote(d.NameOf(column.AfterKey)), notice.List(absent)))
	} else if len(absent) > 0 {
		log.Add(notice.New("A predecessor that is not among the planned jobs was taken as done: %s.", notice.List(absent)))
	}
	return nil
}

// ordersOf finds the planned orders that an item of a row names.
func (d *directory) ordersOf(link route.Link, row int, item string) ([]Place, error) {
	places, known := d.find(link.ID)
	problem := link.Problem
	switch jobs := d.groups[0].Jobs; {
	case problem != "" || d.Columns[column.AfterKey] >= 0:
	case !known:
		problem = "but no order has that id. Correct it, or remove it if that order is done"
	case len(places) > 1:
		problem = "which is the id of both " + d.Place(int(jobs[places[0].Job].Row), -1) + " and " + d.Place(int(jobs[places[1].Job].Row), -1) + ". Give each order its own id"
	}
	if problem != "" {
		return nil, d.CellError(row, d.Columns[column.After], "names "+notice.Quote(item)+", "+problem)
	}
	return places, nil
}

// follow puts an order after others, given with the wait after each.
func (s *Shop) follow(order int, rule *Rule, waits map[int]int64) {
	rule.After = slices.Sorted(maps.Keys(waits))
	lengths := make([]int64, len(waits))
	for i, before := range rule.After {
		lengths[i] = waits[before]
		if lengths[i] > 0 {
			s.Waits[order] = lengths
		}
	}
}
