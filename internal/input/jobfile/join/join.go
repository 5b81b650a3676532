// Package join brings the columns of a second table into that of the jobs.
package join

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A join matches the jobs' rows with those of the other table.
type join struct {
	name            string
	other           sheet.Sheet
	keys, otherKeys []int // the shared columns, in each
	additions       []table.Addition
	rows            map[string]keyRows
}

// keyRows are the first row of the second table with a key, and one that differs from it, or 0.
type keyRows struct{ row, rival int }

// brought reports whether a column came from the second table.
func (j *join) brought(at int) bool {
	return slices.ContainsFunc(j.additions, func(a table.Addition) bool { return a.To == at })
}

// Table joins the sheet or file with a name, by the columns that both have. It also
// returns that table, if it is in the file of jobs.
func Table(ctx context.Context, jobs sheet.Sheet, name string, finder source.Finder, log *sheet.Log) (_ sheet.Sheet, inner []*table.Table, err error) {
	from, err := finder.Open(ctx, "join", name)
	if from.Missing && jobs.Header.IsPlan() && slices.ContainsFunc(jobs.Header.Names, isJoined) { // a CSV file has no sheets
		log.Add(notice.New("%s was not found, so the columns that this plan has from it were read.", notice.Quote(name)))
		return jobs, nil, nil
	}
	if err != nil {
		return jobs, nil, err
	}
	j, own := join{name: name}, ownColumns(jobs.Header)
	sharesName := func(other sheet.Sheet) bool { return j.match(other.Header, own, len(jobs.Header.Names)) }
	other, found, err := from.Find(sheet.Search{Rows: sheet.TopRows, Widest: sheet.WidestHeader, Fits: sharesName}, log)
	if err != nil {
		return jobs, nil, err
	}
	if !found || jobs.First == 0 || len(j.additions) == 0 {
		return jobs, nil, notice.New("%s needs a column of the same name as one of the jobs', and another to bring. The jobs' columns are %s.", notice.Quote(name), jobs.Header.List()).
			Use("join", "with a table that has both")
	}
	if err := other.CheckWidths(); err != nil {
		return jobs, nil, from.Blame(err)
	}
	j.other = other
	j.index()
	prefix := notice.Short(name, 60) + ", "
	if from.IsSheet() {
		prefix, inner = "", []*table.Table{other.Table}
	}
	jobs, err = j.widen(jobs, prefix, finder.Options.MemoryLimit, log)
	return jobs, inner, err
}

func isJoined(name string) bool { return strings.HasSuffix(name, column.JoinedSuffix) }

// ownColumns finds the jobs' columns by their folded names, but for those that a written plan added.
func ownColumns(jobs column.Header) map[string]int {
	from, to := jobs.EarlierPlan(new(column.NoneChosen()))
	own := map[string]int{}
	for at, name := range slices.Backward(jobs.Names) {
		if name != "" && (at < from || at >= to) {
			own[cmp.Or(cell.Fold(name), name)] = at
		}
	}
	return own
}

// match sorts a header's columns into keys and additions, and reports whether it has
// a key. next is the first free column among the jobs'.
func (j *join) match(other column.Header, own map[string]int, next int) bool {
	j.keys, j.otherKeys, j.additions = nil, nil, nil
	for at, name := range other.Names {
		joined := name + column.JoinedSuffix
		if shared, ok := own[cmp.Or(cell.Fold(name), name)]; ok {
			j.keys, j.otherKeys = append(j.keys, shared), append(j.otherKeys, at)
		} else if earlier, ok := own[cell.Fold(joined)]; ok && !j.brought(earlier) {
			j.additions = append(j.additions, table.Addition{Name: joined, From: at, To: earlier})
		} else if name != "" {
			j.additions, next = append(j.additions, table.Addition{Name: joined, From: at, To: next}), next+1
		}
	}
	return len(j.keys) > 0 && len(other.Names) > 1
}

// index lists the second table's rows by key. One that only repeats another is no rival.
func (j *join) index() {
	t := &j.other
	j.rows = make(map[string]keyRows, t.Rows())
	for row := t.First; row < t.Rows(); row++ {
		key := t.Key(row, j.otherKeys)
		rows, repeated := j.rows[key]
		if !repeated {
			rows.row = row
		} else if slices.ContainsFunc(j.additions, func(a table.Addition) bool { return t.Cell(row, a.From).Text != t.Cell(rows.row, a.From).Text }) {
			rows.rival = row
		}
		j.rows[key] = rows
	}
	delete(j.rows, "")
}

// The joined table may take one of so many shares of the memory limit.
const (
	memoryShares  = 4
	assumedMemory = 8 * table.MaxBytes // without a limit
	leastRoom     = 16 << 20
	bytesPerCell  = 5 // beside its text
)

// widen adds the columns. prefix is what messages call the other table's file.
func (j *join) widen(jobs sheet.Sheet, prefix string, memoryLimit int64, log *sheet.Log) (sheet.Sheet, error) {
	notices, err := jobs.WorkOut(sheet.Among(j.keys), jobs.First)
	if err != nil {
		return jobs, err
	}
	// What is left unused is only known later, and said then.
	log.Add(slices.DeleteFunc(notices, func(n *notice.Notice) bool { return strings.Contains(n.Text, "unused") })...)
	match, size := slices.Repeat([]int32{-1}, jobs.Rows()), int64(0)
	most := max(leastRoom, cmp.Or(memoryLimit, assumedMemory)/memoryShares)
	for row := jobs.First; row < jobs.Rows(); row++ {
		size += bytesPerCell * int64(max(jobs.Width(row), len(jobs.Header.Names))+len(j.additions))
		if rows, ok := j.rows[jobs.Key(row, j.keys)]; ok && rows.rival == 0 {
			match[row] = int32(rows.row)
			for _, a := range j.additions {
				size += int64(len(j.other.Cell(rows.row, a.From).Text))
			}
		}
		if size > most {
			return jobs, notice.New("With the columns of %s the jobs would take more than %d MiB. Remove the columns that are not needed.", notice.Quote(j.name), most>>20).PastLimit()
		}
	}
	wide, err := jobs.Widen(jobs.First-1, len(jobs.Header.Names), j.other.Table, prefix, j.additions, match)
	if err != nil {
		return jobs, err
	}
	names := slices.Clone(jobs.Header.Names)
	jobs.Joined = sheet.Joined{Keys: j.keys, Brought: map[int]*table.Table{}}
	jobs.Checks = append(jobs.Checks, j.fault)
	for _, a := range j.additions {
		jobs.Joined.Brought[a.To] = j.other.Table
		if a.To == len(names) {
			names = append(names, a.Name)
		}
	}
	log.Add(&notice.Notice{Text: "Joined " + notice.Quote(j.name) + " by " + notice.QuoteList(j.keyNames()) + ".", Flag: "join"})
	jobs.Table, jobs.Header = wide, column.NewHeader(names)
	return jobs, nil
}

func (j *join) keyNames() (names []string) {
	for _, at := range j.otherKeys {
		names = append(names, j.other.Header.Names[at])
	}
	return names
}

// fault is the error for a row whose key is missing or ambiguous, or nil.
func (j *join) fault(jobs *sheet.Sheet, row int) error {
	rows, found := j.rows[jobs.Key(row, j.keys)]
	if found && rows.rival == 0 {
		return nil
	}
	with := ""
	for _, at := range j.keys[1:] {
		with += "with " + notice.Quote(jobs.Cell(row, at).Text) + " under " + notice.Quote(jobs.Header.Names[at]) + " "
	}
	if !found {
		return jobs.CellError(row, j.keys[0], with+"is not in "+notice.Quote(j.name)+". Add it there, or correct it")
	}
	return jobs.CellError(row, j.keys[0], with+"is twice in "+notice.Quote(j.name)+", in "+j.other.ListRows([]int32{int32(rows.row), int32(rows.rival)}, false)+", which differ. Keep one")
}
