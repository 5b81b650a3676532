// Package join brings the columns of a second table into that of the jobs, and gives a
// job a row for each of its steps or alternatives.
package join

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A Kind is what the rows of a second table are to a job that they match.
type Kind struct {
	flag, suffix string
	earlier      []string // the suffixes of the columns that earlier joins brought, which may be keys
	chained      bool     // so may those that another table of its own kind has just brought
	many         bool     // a job may match several
	steps        bool     // those are its steps, and not its alternatives
	lack         string   // what it means that none matches
}

// The kinds, in the order in which they are joined. Late is for the Columns that match only what others brought.
var (
	Columns = Kind{flag: "join", suffix: column.JoinedSuffix}
	Steps   = Kind{flag: "routing", suffix: column.RoutingSuffix, earlier: []string{column.JoinedSuffix}, many: true, steps: true, lack: ", so the order has no steps"}
	Times   = Kind{flag: "machine-times", suffix: column.TimesSuffix, earlier: []string{column.JoinedSuffix, column.RoutingSuffix}, many: true, lack: ", so no machine can do it"}
	Late    = Kind{flag: "join", suffix: column.JoinedSuffix, earlier: []string{column.RoutingSuffix, column.TimesSuffix}, chained: true}
)

// A NoKeyError says that two tables have no column in common.
type NoKeyError struct{ *notice.Notice }

func (e NoKeyError) Unwrap() error { return e.Notice }

// A join matches the jobs' rows with those of the other table.
type join struct {
	Kind
	name            string
	other           sheet.Sheet
	carried         *table.Table // the same, as a written workbook has it
	keys, otherKeys []int        // the shared columns, in each
	additions       []table.Addition
	// rows has those of the other table by key. Where only one may match, a second is one that differs from it.
	rows map[string][]int32
	// bySkeleton has the first key's values, once one was missed.
	bySkeleton map[string]string
}

// brought reports whether a column came from the second table.
func (j *join) brought(at int) bool {
	return slices.ContainsFunc(j.additions, func(a table.Addition) bool { return a.To == at })
}

// Table joins the sheet or file with a name, by the columns that both have. It also
// returns that table, if a written workbook is to take it along.
func (k Kind) Table(ctx context.Context, jobs sheet.Sheet, name string, finder source.Finder, log *sheet.Log) (_ sheet.Sheet, inner []*table.Table, err error) {
	from, err := finder.Open(ctx, k.flag, name)
	wasJoined := jobs.Header.IsPlan() && slices.ContainsFunc(jobs.Header.Names, k.marks)
	if from.Missing && wasJoined { // a CSV file has no sheets
		log.Add(k.noteMissing(name))
		return jobs, nil, nil
	}
	if err != nil {
		return jobs, nil, err
	}
	j := join{Kind: k, name: name}
	sharesName := func(other sheet.Sheet) bool { return j.match(&jobs, other.Header) }
	other, found, err := from.Find(sheet.Search{Rows: sheet.TopRows, Widest: sheet.WidestHeader, Fits: sharesName}, log)
	if err != nil {
		return jobs, nil, err
	}
	if !found || jobs.First == 0 || len(j.additions) == 0 {
		return jobs, nil, NoKeyError{notice.New("%s needs a column of the same name as one of the jobs', and another to bring. The jobs' columns are %s.", notice.Quote(name), jobs.Header.List()).
			Use(k.flag, "with a table that has both")}
	}
	if err := other.CheckWidths(); err != nil {
		return jobs, nil, from.Blame(err)
	}
	j.carried = from.Carried(other.Table)
	if from.IsSheet() || k.many {
		inner = []*table.Table{j.carried}
	}
	if wasJoined && k.steps {
		log.Add(&notice.Notice{Text: "The plan has a row for each step already, so " + notice.Quote(name) + " was not joined again.", Flag: k.flag})
		return jobs, inner, nil
	}
	j.match(&jobs, other.Header) // a row of units may have changed the names
	j.other = other
	j.index()
	prefix := notice.Short(name, 60) + ", "
	if from.IsSheet() {
		prefix = ""
	}
	jobs, err = j.widen(jobs, prefix, finder.Options.MemoryLimit, log)
	return jobs, inner, err
}

func (k Kind) marks(name string) bool { return strings.HasSuffix(name, k.suffix) }

func (k Kind) noteMissing(name string) *notice.Notice {
	n := notice.New("%s was not found, so the columns that this plan has from it were read.", notice.Quote(name))
	if k.many && !k.steps {
		n.Text += " Each step keeps to the machine of its row."
		n.UseTo("choose machines again", k.flag, "with the workbook or file that has the table")
	}
	return n
}

// ownColumns finds the jobs' columns by their folded names, but for those that a written plan added.
func (k Kind) ownColumns(jobs *sheet.Sheet) map[string]int {
	from, to := jobs.Header.EarlierPlan(new(column.NoneChosen()))
	own := map[string]int{}
	for at, name := range slices.Backward(jobs.Header.Names) {
		for _, suffix := range k.earlier {
			name = strings.TrimSuffix(name, suffix)
		}
		if k.chained && jobs.IsJoined(at) {
			name = strings.TrimSuffix(name, k.suffix)
		}
		if name != "" && (at < from || at >= to) {
			own[cmp.Or(cell.Fold(name), name)] = at
		}
	}
	return own
}

// match sorts a header's columns into keys and additions, and reports whether it has a key.
func (j *join) match(jobs *sheet.Sheet, other column.Header) bool {
	j.keys, j.otherKeys, j.additions = nil, nil, nil
	own, next := j.ownColumns(jobs), len(jobs.Header.Names)
	for at, name := range other.Names {
		if shared, ok := own[cmp.Or(cell.Fold(name), name)]; ok {
			j.keys, j.otherKeys = append(j.keys, shared), append(j.otherKeys, at)
			continue
		}
		joined := j.freeName(jobs, own, name)
		if earlier, ok := own[cell.Fold(joined)]; ok && !j.brought(earlier) { // a written plan gets it afresh
			j.additions = append(j.additions, table.Addition{Name: joined, From: at, To: earlier})
		} else if name != "" {
			j.additions, next = append(j.additions, table.Addition{Name: joined, From: at, To: next}), next+1
		}
	}
	return len(j.keys) > 0 && len(other.Names) > 1
}

// freeName marks a column's name, and numbers it if another table has brought one like it.
func (j *join) freeName(jobs *sheet.Sheet, own map[string]int, name string) string {
	joined := name + j.suffix
	for number := 2; ; number++ {
		if at, taken := own[cell.Fold(joined)]; !taken || !jobs.IsJoined(at) {
			return joined
		}
		joined = name + " " + strconv.Itoa(number) + j.suffix
	}
}

// index lists the second table's rows by key.
func (j *join) index() {
	t := &j.other
	j.rows = make(map[string][]int32, t.Rows())
	for row := t.First; row < t.Rows(); row++ {
		key := t.Key(row, j.otherKeys)
		rows := j.rows[key]
		differs := func(a table.Addition) bool { return t.Cell(row, a.From).Text != t.Cell(int(rows[0]), a.From).Text }
		if j.many || rows == nil {
			j.rows[key] = append(rows, int32(row))
		} else if slices.ContainsFunc(j.additions, differs) {
			j.rows[key] = []int32{rows[0], int32(row)}
		}
	}
	delete(j.rows, "")
}

// matches lists the rows of the second table for one of the jobs'. It is nil if that is at fault.
func (j *join) matches(jobs *sheet.Sheet, row int) []int32 {
	if rows := j.rows[jobs.Key(row, j.keys)]; j.many || len(rows) == 1 {
		return rows
	}
	return nil
}

// widen adds the columns. prefix is what messages call the other table's file.
func (j *join) widen(jobs sheet.Sheet, prefix string, memoryLimit int64, log *sheet.Log) (sheet.Sheet, error) {
	if err := workOut(jobs, j.keys, log); err != nil {
		return jobs, err
	}
	g := newGrowth(jobs, j.additions, j.steps, "the columns of "+notice.Quote(j.name), memoryLimit)
	for row := jobs.First; row < jobs.Rows(); row++ {
		matches := j.matches(&jobs, row)
		if matches == nil {
			matches = []int32{unmatched}
		}
		for _, match := range matches {
			if err := g.add(row, match, j.size(match)); err != nil {
				return jobs, err
			}
		}
	}
	jobs, err := g.apply(j.other.Table, prefix, j.many)
	if err != nil {
		return jobs, err
	}
	jobs.Joined.Keys, jobs.Checks = append(jobs.Joined.Keys, j.keys...), append(jobs.Checks, j.fault)
	for _, a := range j.additions {
		jobs.Joined.Brought[a.To] = sheet.Column{Table: j.other.Table, At: a.From}
		jobs.Joined.Copies[sheet.Column{Table: j.carried, At: a.From}] = a.To
	}
	log.Add(j.noteLookalikes())
	log.Add(&notice.Notice{Text: "Joined " + notice.Quote(j.name) + " by " + notice.QuoteList(j.keyNames()) + ".", Flag: j.flag})
	return jobs, nil
}

// noteLookalikes points out a key with a slip in it, whose row would be lost to its order. It may be nil.
func (j *join) noteLookalikes() *notice.Notice {
	for _, at := range j.otherKeys {
		var names []string
		for row := j.other.First; row < j.other.Rows(); row++ {
			names = append(names, j.other.Cell(row, at).Text)
		}
		if n := sheet.NoteNearMiss("keys of "+notice.Quote(j.name), slices.Compact(names), cell.NearMiss); n != nil {
			return n
		}
	}
	return nil
}

// size is that of the text that a row of the second table brings.
func (j *join) size(row int32) (size int) {
	if row == unmatched {
		return 0
	}
	for _, a := range j.additions {
		size += len(j.other.Cell(int(row), a.From).Text)
	}
	return size
}

func (j *join) keyNames() (names []string) {
	for _, at := range j.otherKeys {
		names = append(names, j.other.Header.Names[at])
	}
	return names
}

// fault is the error for a row whose key is missing or ambiguous, or nil.
func (j *join) fault(jobs *sheet.Sheet, row int) error {
	if j.matches(jobs, row) != nil {
		return nil
	}
	rows, found := j.rows[jobs.Key(row, j.keys)]
	with := ""
	for _, at := range j.keys[1:] {
		with += "with " + notice.Quote(jobs.Cell(row, at).Text) + " under " + notice.Quote(jobs.Header.Names[at]) + " "
	}
	if !found {
		return jobs.CellError(row, j.keys[0], with+"is not in "+notice.Quote(j.name)+j.lack+"."+j.suggest(jobs.Cell(row, j.keys[0]).Text)+" Add it there, or correct it")
	}
	return jobs.CellError(row, j.keys[0], with+"is twice in "+notice.Quote(j.name)+", in "+j.other.ListRows(rows, false)+", which differ. Keep one")
}

// suggest asks about a key that looks like one that is missing, or is empty.
func (j *join) suggest(missing string) string {
	if j.bySkeleton == nil {
		j.bySkeleton = map[string]string{}
		for row := j.other.First; row < j.other.Rows(); row++ {
			text := j.other.Cell(row, j.otherKeys[0]).Text
			j.bySkeleton[cell.Skeleton(text)] = text
		}
	}
	if near := j.bySkeleton[cell.Skeleton(missing)]; near != "" && !cell.Same(near, missing) {
		return " Did you mean " + notice.Quote(near) + "?"
	}
	return ""
}
