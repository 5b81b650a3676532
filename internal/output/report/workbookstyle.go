package report

import (
	"fmt"

	"github.com/ksum/ksum/internal/input/table"
)

// A look is what sets a cell's style.
type look struct {
	kind                      table.Kind
	header, late, bold, right bool
	asTyped                   bool // what is typed into it stays text
	title                     bool
	ruled, beginsDay          bool // it wraps, under a fine line or a heavy one
}

func (b *workbook) style(l look) int {
	if _, ok := b.styles[l]; !ok {
		b.styles[l], b.looks = len(b.looks), append(b.looks, l)
	}
	return b.styles[l]
}

// numberFormats gives each kind of time its number in writeStyles.
var numberFormats = map[table.Kind]int{table.Date: 164, table.DateTime: 165, table.Elapsed: 166}

func (l look) numberFormat() int {
	const builtInText = 49
	if l.asTyped {
		return builtInText
	}
	return numberFormats[l.kind]
}

// font, fill and border are places in the lists of writeStyles.
func (l look) font() int {
	const bold, red, large = 1, 2, 4
	switch {
	case l.title:
		return large
	case l.header, l.bold && !l.late:
		return bold
	case l.bold:
		return red + bold
	case l.late:
		return red
	}
	return 0
}

func (l look) fill() int {
	const blue, red = 2, 3
	switch {
	case l.header:
		return blue
	case l.late:
		return red
	}
	return 0
}

func (l look) border() int {
	const fine, heavy = 1, 2
	switch {
	case l.beginsDay:
		return heavy
	case l.ruled:
		return fine
	}
	return 0
}

func (l look) alignment() string {
	switch {
	case l.right:
		return `<alignment horizontal="right"/>`
	case l.ruled:
		return `<alignment vertical="top" wrapText="1"/>`
	}
	return ""
}

func (b *workbook) writeStyles() {
	b.startPart("xl/styles.xml")
	b.part.WriteString(`<styleSheet ` + mainSpace + `><numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>` +
		`<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm"/><numFmt numFmtId="166" formatCode="[h]:mm:ss"/></numFmts><fonts count="5">`)
	for _, colour := range []string{"", `<color rgb="FF8F2410"/>`} {
		for _, weight := range []string{"", "<b/>"} {
			fmt.Fprintf(b.part, `<font>%s<sz val="11"/>%s<name val="Calibri"/></font>`, weight, colour)
		}
	}
	b.part.WriteString(`<font><b/><sz val="16"/><name val="Calibri"/></font>`)
	// The first two fills are reserved.
	b.part.WriteString(`</fonts><fills count="4"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>`)
	for _, colour := range []string{"FFDDE4EE", "FFFCE4DC"} {
		fmt.Fprintf(b.part, `<fill><patternFill patternType="solid"><fgColor rgb="%s"/></patternFill></fill>`, colour)
	}
	b.part.WriteString(`</fills><borders count="3">`)
	for _, top := range []string{`<top/>`, `<top style="hair"/>`, `<top style="medium"/>`} {
		b.part.WriteString(`<border><left/><right/>` + top + `<bottom/><diagonal/></border>`)
	}
	fmt.Fprintf(b.part, `</borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="%d">`, len(b.looks))
	for _, l := range b.looks {
		fmt.Fprintf(b.part, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="%d" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">%s</xf>`,
			l.numberFormat(), l.font(), l.fill(), l.border(), l.alignment())
	}
	b.part.WriteString(`</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
}
