package jobfile

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A workbook of version 1 names pins and promises by the rows in which it wrote them: the header,
// and then each machine's jobs by position. So the positions say where those rows are now, as
// long as it is known how many jobs each machine had. The summary says that.

// A writtenLane is one machine's rows in such a workbook.
type writtenLane struct {
	key     string
	rows    map[int][]int // of the table, by position
	last    int           // the highest position
	dated   int           // how many of its rows have a lateness
	counted int           // how many had one, by the summary; or −1
}

// size is how many rows the machine had.
func (l *writtenLane) size() int { return max(l.last, l.counted) }

// maxGrowth bounds the rows that are traced, as a multiple of those that are left.
const maxGrowth = 100

// retrace finds the rows that such a workbook's setting meant, or asks.
func (m marker) retrace(kind markKind, lists []string, log *sheet.Log) ([]int, error) {
	ask := func(doubt string) error {
		return notice.New("The workbook has row %s as %s, counted as it was written. But %s, so it is not clear which jobs are meant.",
			notice.Short(strings.Join(lists, ","), 60), kind.state, doubt).Use(kind.byRow, "with their rows as they are now, or with '' for none")
	}
	lanes, doubt := m.writtenLanes()
	if doubt != "" {
		return nil, ask(doubt)
	}
	last := 1
	for _, lane := range lanes {
		last += lane.size()
	}
	last = min(last, maxGrowth*m.Rows())
	written, err := rowsIn(kind.byRow, lists, last, last)
	if err != nil {
		return nil, ask("that is not among the rows that can be traced")
	}
	var rows, gone []int
	for _, line := range written {
		lane, position := locate(lanes, line)
		switch found := lane.rows[position]; {
		case len(found) > 1:
			return nil, ask("the position " + strconv.Itoa(position) + " is now in several rows")
		case len(found) == 1:
			rows = append(rows, m.Line(found[0]))
		default:
			gone = append(gone, line)
		}
	}
	if !slices.Equal(rows, written) {
		log.Add(noteRetraced(kind, gone))
	}
	return rows, nil
}

func noteRetraced(kind markKind, gone []int) *notice.Notice {
	n := notice.New("Rows of the plan have moved since it was written, so the jobs that are %s were found by their position.", kind.state)
	if gone != nil {
		n.Text += " These are no longer there: the former row " + notice.Short(RowList(gone)[0], 60) + "."
	}
	return n
}

// locate gives the machine and the position that were written in a row.
func locate(lanes []*writtenLane, line int) (lane *writtenLane, position int) {
	position = line - 1
	for _, lane := range lanes[:len(lanes)-1] {
		if position <= lane.size() {
			return lane, position
		}
		position -= lane.size()
	}
	return lanes[len(lanes)-1], position
}

// writtenLanes lists the machines in the order in which they were written, or says what is in doubt.
func (m marker) writtenLanes() (lanes []*writtenLane, doubt string) {
	positions, lateness, by := m.Header.FindMark("position"), m.Header.FindMark("lateness"), -1
	if name := cmp.Or(m.Workbook.Settings["by"]...); name != "" {
		by, _ = m.Header.Find("by", name)
	}
	lanes = m.summedUp(by)
	if !m.coversMachines(lanes, positions, by) {
		lanes = nil
	}
	isSummedUp, isIntact, byKey := lanes != nil, true, map[string]*writtenLane{}
	for _, lane := range lanes {
		byKey[lane.key] = lane
	}
	var previous *writtenLane
	for row := m.First; row < m.Rows(); row++ {
		position, err := strconv.Atoi(m.Cell(row, positions).Text)
		if err != nil || position < 1 || position > table.MaxRows { // an inserted row
			isIntact = false
			continue
		}
		key := cell.Key(m.Cell(row, by).Text)
		if byKey[key] == nil {
			byKey[key] = &writtenLane{key: key, rows: map[int][]int{}, counted: -1}
			lanes = append(lanes, byKey[key])
		}
		lane := byKey[key]
		isIntact = isIntact && position == lane.last+1 && (lane == previous || position == 1)
		lane.rows[position], lane.last, previous = append(lane.rows[position], row), max(lane.last, position), lane
		if m.Cell(row, lateness).Text != "" {
			lane.dated++
		}
	}
	if previous == nil {
		return nil, "its column position is gone"
	}
	for _, lane := range lanes {
		switch {
		case by >= 0 && !isSummedUp && !isIntact:
			return nil, "rows have moved, and the summary no longer says how many each machine had"
		case by >= 0 && isSummedUp && lane.dated > lane.counted:
			return nil, "a machine has gained rows with a position"
		case m.seemsRenumbered(lane):
			return nil, "its positions no longer agree with its times"
		}
	}
	return lanes, ""
}

// coversMachines reports whether the lanes have the machine of each row with a position.
func (m marker) coversMachines(lanes []*writtenLane, positions, by int) bool {
	keys := map[string]bool{}
	for _, lane := range lanes {
		keys[lane.key] = true
	}
	for row := m.First; row < m.Rows(); row++ {
		if m.Cell(row, positions).Text != "" && !keys[cell.Key(m.Cell(row, by).Text)] {
			return false
		}
	}
	return true
}

// seemsRenumbered reports whether the positions may have been filled in afresh: they run against
// the starts, or they hide the gap that a deleted row left.
func (m marker) seemsRenumbered(lane *writtenLane) bool {
	starts, ends := m.Header.FindMark("start"), m.Header.FindMark("end")
	if starts < 0 || ends < 0 {
		return false
	}
	free := cmp.Or(cmp.Or(m.Workbook.Settings["start"]...), "0")
	hidesLoss := len(lane.rows) == lane.last && lane.dated < lane.counted
	var latest table.Cell
	for _, position := range slices.Sorted(maps.Keys(lane.rows)) {
		if len(lane.rows[position]) != 1 {
			continue
		}
		row := lane.rows[position][0]
		start := m.Cell(row, starts)
		isAtOnce := start.Text == free || start.Kind != table.Number && strings.HasPrefix(start.Text, free)
		if hidesLoss && !isAtOnce || isBefore(start, latest) {
			return true
		}
		latest, free = start, m.Cell(row, ends).Text
	}
	return false
}

// isBefore compares two written times. Those in one hour of a day count as equal, since the clock may repeat it.
func isBefore(a, b table.Cell) bool {
	const toTheHour = len("2006-01-02 15")
	if a.Kind != b.Kind || a.Kind == table.Text {
		return false
	}
	if a.Kind == table.Number {
		x, _ := strconv.ParseFloat(a.Text, 64)
		y, _ := strconv.ParseFloat(b.Text, 64)
		return x < y
	}
	return a.Text[:min(len(a.Text), toTheHour)] < b.Text[:min(len(b.Text), toTheHour)]
}

// headlineOfVersion1 captures how many jobs had a due date, unless that was one.
var headlineOfVersion1 = regexp.MustCompile(`^(?:The one|(?:All|[\d,]+ of) ([\d,]+)) (?:job|order)s? (?:is|are) (?:on time|late)`)

// summedUp lists the machines of the summary, without their rows. It is nil if that is gone.
func (m marker) summedUp(by int) (lanes []*writtenLane) {
	i := table.SheetCalled(m.file.Names, SummarySheet)
	if i < 0 {
		return nil
	}
	t, err := m.file.Table(i)
	if err != nil {
		return nil
	}
	if by < 0 {
		lanes = append(lanes, &writtenLane{rows: map[int][]int{}, counted: -1})
	}
	for row := range t.Rows() {
		text := t.Cell(row, 0).Text
		if strings.HasPrefix(text, "On the sheet Plan") { // only notes follow
			break
		}
		if name, isTitle := m.machineTitled(text, by); isTitle {
			lanes = append(lanes, &writtenLane{key: cell.Key(name), rows: map[int][]int{}})
		}
		if match := headlineOfVersion1.FindStringSubmatch(text); match != nil && lanes != nil {
			lanes[len(lanes)-1].counted, _ = strconv.Atoi(cmp.Or(strings.ReplaceAll(match[1], ",", ""), "1"))
		}
	}
	return lanes
}

// machineTitled reads a title of the summary.
func (m marker) machineTitled(text string, by int) (name string, isTitle bool) {
	if by < 0 {
		return "", false
	}
	name, isTitle = strings.CutPrefix(text, m.Header.Names[by]+" ")
	if name == "(blank)" {
		name = ""
	}
	return name, isTitle
}
