package words

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
)

// How many of the planner's own columns a worklist has room for.
const mostDetails, mostNotes = 5, 3

// A topic is what a column is about. The floor needs the earlier ones more.
type topic int

const (
	aboutNotes  topic = iota
	aboutFamily       // by which changeovers were planned
	aboutPart
	aboutQuantity
	aboutWork
	aboutMaterial
	aboutCustomer
	aboutTool
	aboutOther
	notForFloor // money, and what is the same on every row
)

// topicWords are tried in turn, so that "Part price" is money and "Customer note" a note.
var topicWords = []struct {
	topic topic
	words map[string]bool
}{
	{aboutNotes, cell.WordSet("note, notes, remark, remarks, comment, comments, instruction, instructions, memo, bemerkung, bemerkungen, notiz, hinweis, kommentar, remarque, commentaire, notas, observaciones, opmerking")},
	{notForFloor, cell.WordSet("price, cost, costs, value, margin, revenue, profit, discount, preis, kosten, wert, prix, precio")},
	{aboutQuantity, cell.WordSet("qty, quantity, pieces, pcs, copies, menge, stückzahl, anzahl, quantité, cantidad, aantal")},
	{aboutWork, cell.WordSet("description, desc, operation, task, bezeichnung, beschreibung, désignation, descripción, omschrijving")},
	{aboutCustomer, cell.WordSet("customer, client, kunde, cliente, klant")},
	{aboutPart, cell.WordSet("part, item, product, article, sku, artikel, teil, produkt, pièce, produit, pieza, producto")},
	{aboutMaterial, cell.WordSet("material, stock, colour, color, family, werkstoff, farbe, matière")},
	{aboutTool, cell.WordSet("tool, die, mould, mold, fixture, drawing, program, werkzeug, zeichnung, outil")},
}

// ownColumns are those of the planner's that a worklist shows, and the names of those that it leaves out.
type ownColumns struct {
	details, notes []int
	leftOut        []string
}

// A candidate is a column that is filled in. Of two on one topic, words say more than figures.
type candidate struct {
	at      int
	topic   topic
	content cell.Content
}

// chooseOwnColumns goes by the names, and by the cells of the rows that are listed. It takes
// one column of each topic before a second of any, since an export may have five on the customer.
func chooseOwnColumns(book *jobfile.Book, rows []int32) (own ownColumns) {
	compare := func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.topic, b.topic), cmp.Compare(a.content, b.content))
	}
	var candidates []candidate
	from, to := column.Header{Names: book.Header}.EarlierPlan(&book.Columns)
	for at, name := range book.Header {
		if from <= at && at < to || column.IsMark(name) || isInPlan(book, at) {
			continue
		}
		if first, varies := survey(book, rows, at); first != "" {
			candidates = append(candidates, candidateOf(book, at, first, varies || len(rows) == 1))
		}
	}
	slices.SortStableFunc(candidates, compare)
	var met [notForFloor + 1]bool
	for i, c := range candidates {
		if met[c.topic] && c.topic != aboutNotes && c.topic < aboutOther {
			candidates[i].topic = aboutOther
		}
		met[c.topic] = true
	}
	slices.SortStableFunc(candidates, compare)
	for _, c := range candidates {
		switch {
		case c.topic == aboutNotes && len(own.notes) < mostNotes:
			own.notes = append(own.notes, c.at)
		case c.topic != aboutNotes && c.topic != notForFloor && len(own.details) < mostDetails:
			own.details = append(own.details, c.at)
		default:
			own.leftOut = append(own.leftOut, ownName(book, c.at))
		}
	}
	slices.Sort(own.details)
	return own
}

// isInPlan reports whether the plan's own columns say what the floor needs of a column.
func isInPlan(book *jobfile.Book, at int) bool {
	forFloor := []column.Role{column.Quantity, column.Family, column.Weight, column.Machine, column.Status}
	for role, chosen := range book.Columns {
		if chosen == at && column.Role(role) != column.None && !slices.Contains(forFloor, column.Role(role)) {
			return true
		}
	}
	return false
}

// survey finds a column's first cell that is filled in, and whether any two differ.
func survey(book *jobfile.Book, rows []int32, at int) (first string, varies bool) {
	for i, row := range rows {
		text := book.Table.Cell(int(row), at).Text
		varies = varies || i > 0 && text != book.Table.Cell(int(rows[0]), at).Text
		if first == "" && !cell.IsBlank(text) {
			first = text
		}
		if varies && first != "" {
			break
		}
	}
	return first, varies
}

func candidateOf(book *jobfile.Book, at int, first string, varies bool) candidate {
	t, isNamed := topicByName(ownName(book, at))
	switch {
	case at == book.Columns[column.Quantity]:
		t = aboutQuantity
	case at == book.Columns[column.Family]:
		t = aboutFamily
	case isNamed && (t <= aboutQuantity || !cell.IsDate(first)): // "Material date" names no material
	case !varies:
		t = notForFloor
	default:
		t = aboutOther
	}
	return candidate{at, t, cell.ContentOf(first)}
}

func topicByName(name string) (t topic, found bool) {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	for _, known := range topicWords {
		if slices.ContainsFunc(words, func(word string) bool { return known.words[cell.Fold(word)] }) {
			return known.topic, true
		}
	}
	return aboutOther, false
}
