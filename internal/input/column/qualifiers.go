package column

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
)

// A Tense says which part of a job's life a column is about. The order is that of use to a plan.
type Tense int8

// The tenses.
const (
	Open  Tense = iota - 1 // what remains, or where the job is now
	Whole                  // the header does not say
	Other                  // what is past, or comes later
)

// Qualifiers are what a header says besides its role.
type Qualifiers struct {
	Tense   Tense
	IsCode  bool   // it ends in a word such as id or number
	IsStamp bool   // it says when a record was touched
	NoTime  string // "a cost" or "a mass", if it names one and no unit of time

	PerPerson bool   // a time or a rate is that of one worker
	Each      string // the thing that a time is for, if that is not a piece: "batch" or "pallet"
	OfBatch   bool   // it speaks of a batch
}

var (
	tenses = cell.BySpelling(map[Tense]string{
		Open: `remaining, remain, rem, rest, open, outstanding, balance, left, current, curr, offen, offene, restmenge, restzeit, restdauer,
			aktuell, aktueller, restante, pendiente, pendente, restant, 剩余`,
		Other: `last, previous, prev, prior, next, actual, produced, completed, done, shipped, delivered, scrap, confirmed,
			letzter, vorheriger, nächster, anterior, siguiente, précédent, suivant`,
	})
	codeWords  = cell.WordSet(`id, no, nr, num, number, numero, nummer, code, key, ref`)
	stampWords = cell.WordSet(`created, modified, updated, changed, edited, entered, printed, timestamp, erstellt, angelegt, geändert,
		creado, modificado, criado, créé, modifié`)
	noTimes = cell.BySpelling(map[string]string{
		"a cost": `cost, costs, price, eur, usd, gbp, kosten, preis, costo, coste, custo, coût, prix, 成本`,
		"a mass": `kg, lb, lbs, tons, tonnes, grams`,
	})
	personWords = cell.WordSet(`person, man, worker, operator, employee, head, labor, labour, manhours, manhour, personenstunden, mannstunden, hombre, homme`)
	batchWords  = cell.WordSet(`batch, batches, lot, lots, load, loads, charge, los, losgröße, lote, lotes`)
)

func qualifiersOf(text string, words []string) (q Qualifiers) {
	for _, word := range words {
		q.Tense = cmp.Or(q.Tense, tenses[word])
		q.NoTime = cmp.Or(q.NoTime, noTimes[word])
		q.IsStamp = q.IsStamp || stampWords[word]
		q.PerPerson = q.PerPerson || personWords[word]
		q.OfBatch = q.OfBatch || batchWords[word]
	}
	if strings.ContainsAny(text, "€$£¥") {
		q.NoTime = noTimes["cost"]
	}
	q.IsCode = strings.HasSuffix(text, "#") || len(words) > 0 && codeWords[words[len(words)-1]]
	return q
}

// ByTense puts some columns in the order of their use to a plan, and drops those of another time.
func (h Header) ByTense(columns []int) []int {
	columns = slices.DeleteFunc(slices.Clone(columns), func(at int) bool { return h.Headings[at].Tense == Other })
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(h.Headings[a].Tense, h.Headings[b].Tense) })
	return columns
}
