// Package cell reads the text of one cell or setting as a number, a duration, a
// date, a time of day or working hours. It knows nothing of jobs or tables: what
// only other cells can settle, such as the decimal mark, the caller supplies.
package cell

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	blankWords = map[string]bool{"-": true, "–": true, "—": true, "n/a": true, "na": true, "null": true, "none": true, "nan": true, "nat": true}

	months = BySpelling(map[int]string{
		1:  "jan, january, ene, enero, janeiro, januar, jän, jänner, janv, janvier",
		2:  "feb, february, febrero, fev, fevereiro, februar, févr, février",
		3:  "mar, march, marzo, março, märz, mrz, mars",
		4:  "apr, april, abr, abril, avr, avril",
		5:  "may, mayo, mai, maio",
		6:  "jun, june, junio, junho, juni, juin",
		7:  "jul, july, julio, julho, juli, juil, juillet",
		8:  "aug, august, ago, agosto, août",
		9:  "sep, sept, september, septiembre, set, setembro, septembre",
		10: "oct, october, octubre, out, outubro, okt, oktober, octobre",
		11: "nov, november, noviembre, novembro, novembre",
		12: "dec, december, dic, diciembre, dez, dezembro, dezember, décembre",
	})
	// halves are a.m. and p.m. as other languages' systems write them.
	halves = BySpelling(map[half]string{
		morning:   "上午, 午前, 오전, sa, π.μ., ص, vorm., ö.ö., dop., fm, ap., pg, ДП",
		afternoon: "下午, 午後, 오후, ch, μ.μ., م, nachm., ö.s., odp., em, ip., ptg, ПП",
	})
	// dateFillers are the words of a date that say nothing more: weekdays, and the like of "the 5th of".
	dateFillers = WordSet(`t, at, of, the, st, nd, rd, th, de, del, den, le, er, o, a, as, las, um, 年, 月, 日, 년, 월, 일,
		mon, tue, tues, wed, thu, thur, thurs, fri, sat, sun, monday, tuesday, wednesday, thursday, friday, saturday, sunday,
		mo, di, mi, do, fr, sa, so, montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag,
		lun, mié, jue, vie, sáb, dom, lunes, martes, miércoles, jueves, viernes, sábado, domingo,
		seg, ter, qua, qui, sex, segunda, terça, quarta, quinta, sexta, feira,
		mer, jeu, ven, sam, dim, lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche`)
)

// IsBlank reports whether a cell is empty, or says that it is.
func IsBlank(text string) bool {
	return text == "" || len(text) <= 4 && text[len(text)-1] > '9' && blankWords[strings.ToLower(text)] || text == "-" || text == "00.00.0000" || text == "0000-00-00"
}

// BySpelling turns comma-separated spellings into a table by folded spelling.
func BySpelling[T comparable](lists map[T]string) map[string]T {
	table := map[string]T{}
	for meaning, list := range lists {
		for spelling := range strings.SplitSeq(list, ",") {
			table[Fold(spelling)] = meaning
		}
	}
	return table
}

// WordSet is the folded words of a comma-separated list.
func WordSet(list string) map[string]bool { return BySpelling(map[bool]string{true: list}) }

// Fold keeps only letters and digits, in lower case and without accents.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}

func cutFunc(text string, at func(rune) bool) (before, from string) {
	if i := strings.IndexFunc(text, at); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}
