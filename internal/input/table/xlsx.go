package table

import (
	"cmp"
	"path"
	"strings"

	"github.com/ksum/ksum/internal/input/formula"
	"github.com/ksum/ksum/internal/notice"
)

// bytesPerEntry is about what a name, a style or a shared text takes beside its characters.
const bytesPerEntry = 48

// A workbook is an XLSX file. It is read here and not by the workbook library,
// which fills every row out to its last cell and cannot be stopped.
type workbook struct {
	archive
	from1904 bool
	stale    bool // whether its formulas' results may be stand-ins
	sheets   []*worksheet
	byName   map[string]*worksheet // in lower case
	names    map[definedName]string
	shared   []string
	formats  []cellFormat // by style
	formulas *formulas
}

type worksheet struct {
	name, part string // a chart has no part
	index      int
	hidden     bool
	grid       *grid // nil until it is needed
	err        error
}

// A definedName holds on the sheet with an index, or with −1 on all.
type definedName struct {
	name  string
	sheet int
}

type relation struct{ kind, part string }

func openXLSX(a archive, main string) (*File, error) {
	w := &workbook{archive: a, byName: map[string]*worksheet{}, names: map[definedName]string{}}
	w.formulas = newFormulas(w, a.budget)
	folder := path.Dir(main)
	relations, byKind := map[string]relation{}, map[string]string{}
	err := a.read(partName(folder, "_rels/workbook.xml.rels"), func(x *xmlReader) {
		for e := range x.content() {
			if e.name == "Relationship" {
				r := relation{path.Base(e.get("Type")), partName(folder, e.get("Target"))}
				relations[e.get("Id")], byKind[r.kind] = r, r.part
				x.fail(a.take(4 * bytesPerEntry))
			}
		}
	})
	if err == nil {
		err = a.read(main, func(x *xmlReader) { w.readContents(x, relations) })
	}
	for _, optional := range []struct {
		kind string
		read func(*xmlReader)
	}{{"styles", w.readStyles}, {"sharedStrings", w.readShared}} {
		if part := cmp.Or(byKind[optional.kind], partName(folder, optional.kind+".xml")); err == nil && a.parts[part] != nil {
			err = a.read(part, optional.read)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(w.sheets) == 0 {
		return nil, damaged("it has no sheets")
	}
	var offered []*worksheet
	file := &File{Recoded: true, load: func(i int) (*Table, error) { return w.table(offered[i]) }}
	for _, hidden := range []bool{false, true} {
		file.hidden = len(w.sheets) - len(offered)
		for _, s := range w.sheets {
			if s.hidden == hidden {
				offered, file.Names = append(offered, s), append(file.Names, s.name)
			}
		}
	}
	return file, nil
}

func (w *workbook) readContents(x *xmlReader, relations map[string]relation) {
	taken := map[string]bool{}
	for e := range x.content() {
		switch e.name {
		case "workbookPr":
			w.from1904 = w.from1904 || e.isSet("date1904")
		case "calcPr": // some libraries save 0 for every result, and ask for a recalculation
			w.stale = e.isSet("fullCalcOnLoad")
		case "definedName":
			text := x.text()
			w.names[definedName{strings.ToLower(e.get("name")), e.count("localSheetId", -1)}] = text
			x.fail(w.take(2*bytesPerEntry + len(text)))
		case "sheet":
			s := &worksheet{name: e.get("name"), index: len(w.sheets), hidden: strings.HasSuffix(strings.ToLower(e.get("state")), "hidden")}
			// Sheets that shared a part would multiply the work of reading it.
			if r, ok := relations[e.get("id")]; !ok || taken[r.part] {
				s.err = damaged("the sheet " + s.name + " has no cells of its own")
			} else if r.kind == "worksheet" {
				s.part, taken[r.part] = r.part, true
			}
			w.sheets, w.byName[strings.ToLower(s.name)] = append(w.sheets, s), s
			x.fail(w.take(8 * bytesPerEntry))
		}
	}
}

func (w *workbook) readStyles(x *xmlReader) {
	custom := map[int]cellFormat{}
	var ids []int
	for list := range x.content() {
		if list.name != "numFmts" && list.name != "cellXfs" {
			continue
		}
		for e := range x.content() {
			if id := e.count("numFmtId", 0); e.name == "numFmt" {
				custom[id] = customFormat(e.get("formatCode"))
			} else if e.name == "xf" {
				ids = append(ids, id)
			}
			x.fail(w.take(len(e.name)))
		}
	}
	for _, id := range ids {
		format, ok := custom[id]
		if !ok {
			format = builtInFormat(id)
		}
		w.formats = append(w.formats, format)
	}
}

func (w *workbook) readShared(x *xmlReader) {
	for e := range x.content() {
		if e.name == "si" {
			text := richText(x)
			w.shared = append(w.shared, text)
			x.fail(w.take(bytesPerEntry/2 + len(text)))
		}
	}
}

// load reads a sheet once.
func (w *workbook) load(s *worksheet) (*grid, error) {
	if s.grid == nil && s.err == nil {
		if s.grid = (&grid{budget: w.budget, name: s.name, from1904: w.from1904}); s.part != "" {
			s.err = w.read(s.part, func(x *xmlReader) { w.readSheet(x, s.grid) })
		}
	}
	return s.grid, s.err
}

func (w *workbook) table(s *worksheet) (*Table, error) {
	wasLoaded := s.grid != nil
	g, err := w.load(s)
	if err != nil {
		return nil, err
	}
	if g.unsaved {
		return g.table(w.formulas)
	}
	if !wasLoaded { // no formula has asked for it
		s.grid = nil
		defer w.memory.Release(int64(g.bytes))
	}
	return g.table(nil)
}

// Sheet implements formula.Book.
func (w *workbook) Sheet(name string) (formula.Sheet, error) {
	s := w.byName[strings.ToLower(name)]
	if s == nil {
		return nil, formula.Refusal("refers to the sheet " + notice.Quote(name) + ", which the workbook lacks")
	}
	return w.load(s)
}

// Definition implements formula.Book.
func (w *workbook) Definition(name string, from formula.Sheet) (string, bool) {
	name = strings.ToLower(name)
	if text, ok := w.names[definedName{name, w.byName[strings.ToLower(from.(*grid).name)].index}]; ok {
		return text, true
	}
	text, ok := w.names[definedName{name, -1}]
	return text, ok
}

// From1904 implements formula.Book.
func (w *workbook) From1904() bool { return w.from1904 }
