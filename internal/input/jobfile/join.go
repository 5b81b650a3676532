package jobfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A join is what a second table has added to the jobs' own. The zero value is none.
type join struct {
	name      string
	other     *sheet
	separator byte
	keys      []int // the shared columns, among the jobs'
	otherKeys []int
	additions []table.Addition
	rows      map[string]keyRows
	inner     []*table.Table // the table, if it is in the file of jobs
}

// keyRows are the first row of the second table with a key, and one that differs from it, or 0.
type keyRows struct{ first, rival int }

// brought reports whether a column came from the second table.
func (j *join) brought(at int) bool {
	return slices.ContainsFunc(j.additions, func(a table.Addition) bool { return a.To == at })
}

// joinTable brings in the columns of the table that a setting names, by the columns that both have.
func joinTable(l layout, file *table.File, set *settings, log *notes) (layout, error) {
	if set.Join == "" {
		return l, nil
	}
	source, err := openSource("join", set.Join, file, set)
	if source.missing && l.header.IsPlan() && slices.ContainsFunc(l.header.Names, isJoined) { // a CSV file has no sheets
		log.add(notice.New("%s was not found, so the columns that this plan has from it were read.", notice.Quote(set.Join)))
		return l, nil
	}
	if err != nil {
		return l, err
	}
	j := join{name: set.Join}
	t, err := source.find(func(t *table.Table) bool { return j.locate(t, l.header) }, log)
	if err != nil {
		return l, err
	}
	if t == nil || l.first == 0 || len(j.additions) == 0 {
		return l, notice.New("%s needs a column of the same name as one of the jobs', and another to bring. The jobs' columns are %s.", notice.Quote(set.Join), l.header.List()).
			Use("join", "with a table that has both")
	}
	if source.sheet >= 0 {
		j.inner = []*table.Table{t}
	}
	if err := j.index(); err != nil {
		return l, source.blame(err)
	}
	return j.widen(l, source, set, log)
}

func isJoined(name string) bool { return strings.HasSuffix(name, column.JoinedSuffix) }

// locate finds the first row that shares a name with the jobs' header.
func (j *join) locate(t *table.Table, jobs column.Header) bool {
	from, to := jobs.EarlierPlan(new(column.NoneChosen()))
	own := map[string]int{}
	for at, name := range slices.Backward(jobs.Names) {
		if name != "" && (at < from || at >= to) {
			own[cmp.Or(cell.Fold(name), name)] = at
		}
	}
	for row := range min(t.Rows(), headerSearchRows) {
		if t.Width(row) < 2 || t.Width(row) > widestHeader {
			continue
		}
		j.other, j.separator = &sheet{Table: t, header: column.Header{Names: t.Texts(row)}, first: row + 1}, t.Separator
		j.keys, j.otherKeys, j.additions = nil, nil, nil
		next := len(jobs.Names)
		for at, name := range j.other.header.Names {
			joined := name + column.JoinedSuffix
			if shared, ok := own[cmp.Or(cell.Fold(name), name)]; ok {
				j.keys, j.otherKeys = append(j.keys, shared), append(j.otherKeys, at)
			} else if earlier, ok := own[cell.Fold(joined)]; ok && !j.brought(earlier) {
				j.additions = append(j.additions, table.Addition{Name: joined, From: at, To: earlier})
			} else if name != "" {
				j.additions, next = append(j.additions, table.Addition{Name: joined, From: at, To: next}), next+1
			}
		}
		if len(j.keys) > 0 {
			return true
		}
	}
	return false
}

// index lists the second table's rows by key. One that only repeats another is no rival.
func (j *join) index() error {
	t := j.other
	j.rows = make(map[string]keyRows, t.Rows())
	for row := t.first; row < t.Rows(); row++ {
		if t.Separator != 0 && t.Width(row) > len(t.header.Names) {
			return notice.New("In %s there are more cells than the header has names. Put quotes around any cell that holds the separator, or name the column.", t.Place(row, -1))
		}
		key := t.key(row, j.otherKeys)
		rows, repeated := j.rows[key]
		if !repeated {
			rows.first = row
		} else if slices.ContainsFunc(j.additions, func(a table.Addition) bool { return t.Cell(row, a.From).Text != t.Cell(rows.first, a.From).Text }) {
			rows.rival = row
		}
		j.rows[key] = rows
	}
	delete(j.rows, "")
	return nil
}

func (j *join) widen(l layout, source source, set *settings, log *notes) (layout, error) {
	jobs := sheet{Table: l.table}
	notices, err := jobs.WorkOut(among(j.keys), l.first)
	if err != nil {
		return l, err
	}
	// What is left unused is only known later, and said then.
	log.add(slices.DeleteFunc(notices, func(n *notice.Notice) bool { return strings.Contains(n.Text, "unused") })...)
	match, size := slices.Repeat([]int32{-1}, jobs.Rows()), int64(0)
	most := max(16<<20, cmp.Or(set.MemoryLimit, 8*table.MaxBytes)/4)
	for row := l.first; row < jobs.Rows(); row++ {
		const bytesPerCell = 5
		size += bytesPerCell * int64(max(jobs.Width(row), len(l.header.Names))+len(j.additions))
		if rows, ok := j.rows[jobs.key(row, j.keys)]; ok && rows.rival == 0 {
			match[row] = int32(rows.first)
			for _, a := range j.additions {
				size += int64(len(j.other.Cell(rows.first, a.From).Text))
			}
		}
		if size > most {
			return l, notice.New("With the columns of %s the jobs would take more than %d MiB. Remove the columns that are not needed.", notice.Quote(j.name), most>>20).PastLimit()
		}
	}
	prefix := ""
	if source.sheet < 0 {
		prefix = notice.Short(j.name, 60) + ", "
	}
	wide, err := jobs.Widen(l.first-1, len(l.header.Names), j.other.Table, prefix, j.additions, match)
	if err != nil {
		return l, err
	}
	names := slices.Clone(l.header.Names)
	for _, a := range j.additions {
		if a.To == len(names) {
			names = append(names, a.Name)
		}
	}
	log.add(&notice.Notice{Text: "Joined " + notice.Quote(j.name) + " by " + notice.QuoteList(j.keyNames()) + ".", Flag: "join"})
	l.table, l.header, l.join = wide, column.NewHeader(names), *j
	return l, nil
}

func (j *join) keyNames() (names []string) {
	for _, at := range j.otherKeys {
		names = append(names, j.other.header.Names[at])
	}
	return names
}

// fault is the error for a row whose key is missing or ambiguous, or nil.
func (j *join) fault(jobs *sheet, row int) error {
	if j.rows == nil {
		return nil
	}
	rows, found := j.rows[jobs.key(row, j.keys)]
	if found && rows.rival == 0 {
		return nil
	}
	with := ""
	for _, at := range j.keys[1:] {
		with += "with " + notice.Quote(jobs.Cell(row, at).Text) + " under " + notice.Quote(jobs.header.Names[at]) + " "
	}
	if !found {
		return jobs.cellError(row, j.keys[0], with+"is not in "+notice.Quote(j.name)+". Add it there, or correct it")
	}
	return jobs.cellError(row, j.keys[0], with+"is twice in "+notice.Quote(j.name)+", in "+j.other.listRows([]int32{int32(rows.first), int32(rows.rival)}, false)+", which differ. Keep one")
}
