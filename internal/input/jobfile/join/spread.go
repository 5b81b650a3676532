package join

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/benchmark"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A Spread is times that stand side by side in a row, each for a machine or a work centre.
type Spread struct {
	Columns []int    // that hold them
	Names   []string // of each column's machine or centre; nil if the cells name them
	// Machine and Time are the columns that each row gains.
	Machine, Time int

	steps bool
	jobs  sheet.Sheet
}

// A part is one time of a row.
type part struct {
	name string
	time table.Cell
	row  int32
	at   int32
}

// InColumns finds the columns that a flag lists. steps says that they are not alternatives.
func InColumns(jobs sheet.Sheet, flag, list string, steps bool) (*Spread, error) {
	s := &Spread{steps: steps, jobs: jobs}
	for _, item := range cell.Items(list) {
		at, err := jobs.Header.Find(flag, item)
		if err != nil {
			return nil, err
		}
		if slices.Contains(s.Columns, at) {
			return nil, notice.Setting(flag, list, "a list that has each column once")
		}
		s.Columns = append(s.Columns, at)
	}
	if len(s.Columns) == 0 || jobs.First == 0 {
		return nil, notice.Setting(flag, list, "a list of columns that have names, such as Print,Cut")
	}
	s.doubtUnits()
	for _, at := range s.Columns {
		name := cmp.Or(column.Unmarked(jobs.Header.Names[at]), table.Letters(at))
		if bracket := strings.LastIndexAny(name, "(["); bracket > 0 && s.heading(at).Unit != 0 {
			name = strings.TrimSpace(name[:bracket])
		}
		s.Names = append(s.Names, name)
		if own, first := s.heading(at), s.heading(s.Columns[0]); max(1, own.Pieces) != max(1, first.Pieces) || own.DottedClock != first.DottedClock || own.Per != 0 {
			return nil, notice.New("%s does not hold times of the same kind as the other columns.", notice.Quote(jobs.Header.Names[at])).Use(flag, "with columns of times that are written alike")
		}
	}
	return s, nil
}

// InCells is for the column in which a benchmark's form lists each step's alternatives.
func InCells(jobs sheet.Sheet) (*Spread, error) {
	at, err := jobs.Header.Find("form", benchmark.ChoicesColumn)
	return &Spread{Columns: []int{at}, jobs: jobs}, err
}

func (s *Spread) heading(at int) *column.Heading { return &s.jobs.Header.Headings[at] }

func (s *Spread) sharesUnit() bool {
	return !slices.ContainsFunc(s.Columns, func(at int) bool { return s.heading(at).Unit != s.heading(s.Columns[0]).Unit })
}

// doubtUnits takes back a unit that is rather a machine's name, as in "Second" or "Press S".
func (s *Spread) doubtUnits() {
	if s.sharesUnit() {
		return
	}
	for _, at := range s.Columns {
		name := column.Unmarked(s.jobs.Header.Names[at])
		words := column.Words(name)
		if !strings.ContainsAny(name, "([") && (len(words) < 2 || len(words[len(words)-1]) == 1) {
			s.heading(at).Unit = 0
		}
	}
}

// parts lists the times that a row has. only is the one name that is wanted, or empty.
func (s *Spread) parts(row int, only string) (parts []part) {
	if s.Names == nil {
		for name, time := range benchmark.Choices(s.jobs.Cell(row, s.Columns[0]).Text) {
			parts = append(parts, part{name, table.Cell{Text: time}, int32(row), int32(s.Columns[0])})
		}
		return parts
	}
	for i, at := range s.Columns {
		time := s.jobs.Cell(row, at)
		if !s.passesOver(time.Text) && (only == "" || cell.Key(only) == cell.Key(s.Names[i])) {
			parts = append(parts, part{s.Names[i], time, int32(row), int32(at)})
		}
	}
	return parts
}

// passesOver reports whether a cell says that there is no such step, or that the machine cannot do it.
func (s *Spread) passesOver(text string) bool {
	if s.steps {
		isZero := strings.HasPrefix(text, "0") && !strings.ContainsAny(text, "123456789")
		return cell.IsBlank(text) || isZero
	}
	return cell.IsBlank(text) || strings.EqualFold(text, "x") || text == "×"
}

// Rows gives each time its own row. A written plan has one for each step already.
func (s *Spread) Rows(memoryLimit int64, log *sheet.Log) (sheet.Sheet, error) {
	jobs := s.jobs
	if err := workOut(jobs, s.Columns, log); err != nil {
		return jobs, err
	}
	additions := s.additions()
	s.Machine, s.Time = additions[0].To, additions[1].To
	g := newGrowth(jobs, additions, s.steps, "a row for each time", memoryLimit)
	var all []part
	for row := jobs.First; row < jobs.Rows(); row++ {
		only := ""
		if s.steps && s.Machine < len(jobs.Header.Names) {
			only = jobs.Cell(row, s.Machine).Text
		}
		parts := s.parts(row, only)
		err := jobs.Refused([]int32{int32(row)}, sheet.Among(s.Columns))
		if parts == nil {
			err = cmp.Or(err, g.add(row, unmatched, 0))
		}
		for _, p := range parts {
			err = cmp.Or(err, g.add(row, int32(len(all)), len(p.name)+len(p.time.Text)))
			all = append(all, p)
		}
		if err != nil {
			return jobs, err
		}
	}
	other, err := table.Build(len(all), len(additions), func(i, at int) table.Cell { return [...]table.Cell{{Text: all[i].name}, all[i].time}[at] },
		func(i, _ int) string { return s.jobs.Place(int(all[i].row), int(all[i].at)) })
	if err != nil {
		return jobs, err
	}
	if jobs, err = g.apply(other, "", true); err != nil {
		return jobs, err
	}
	jobs.Parts.TimeColumn = slices.Repeat([]int32{unmatched}, len(g.match))
	for row, match := range g.match {
		if match != unmatched {
			jobs.Parts.TimeColumn[row] = all[match].at
		}
	}
	s.takeHeadings(&jobs)
	jobs.Checks = append(jobs.Checks, s.fault)
	return jobs, nil
}

// additions are the two new columns. A written plan has them, and gets them afresh.
func (s *Spread) additions() (additions []table.Addition) {
	names := []string{"machine", "time"}
	if s.steps {
		names[0] = "work centre"
	}
	next := len(s.jobs.Header.Names)
	for from, name := range names {
		name += column.SpreadSuffix
		to := slices.Index(s.jobs.Header.Names, name)
		if to < 0 {
			to, next = next, next+1
		}
		additions = append(additions, table.Addition{Name: name, From: from, To: to})
	}
	return additions
}

// takeHeadings has the new column of times written as those that it came from.
func (s *Spread) takeHeadings(jobs *sheet.Sheet) {
	first := s.heading(s.Columns[0])
	time := column.Heading{Pieces: first.Pieces, DottedClock: first.DottedClock}
	if s.sharesUnit() {
		time.Unit = first.Unit
	}
	for _, at := range s.Columns {
		jobs.Header.Headings[at] = column.Heading{Unit: s.heading(at).Unit, DottedClock: first.DottedClock}
	}
	jobs.Header.Headings[s.Time] = time
	jobs.Joined.Brought[s.Time] = s.jobs.Joined.Brought[s.Columns[0]]
}

// fault is the error for a row without any time, or nil.
func (s *Spread) fault(jobs *sheet.Sheet, row int) error {
	if jobs.Parts.TimeColumn[row] != unmatched {
		return nil
	}
	meaning := "no machine can do it"
	if s.steps {
		meaning = "it has no step"
	}
	var names []string
	for _, at := range s.Columns {
		names = append(names, jobs.Header.Names[at])
	}
	return jobs.About(row, s.Columns[0], notice.New("In %s there is no time under %s, so %s. Fill one in, or remove the row.", jobs.Place(row, -1), notice.QuoteList(names), meaning))
}
