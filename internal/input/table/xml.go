package table

import (
	"context"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// deepestXML is far above what spreadsheets write.
const deepestXML = 200

func damaged(cause any) error {
	return notice.New("The workbook cannot be read (%s). Open it in a spreadsheet and save it again as .xlsx or CSV.", notice.Short(fmt.Sprint(cause), 120))
}

// An xmlReader walks through elements, without keeping any. It ends every loop
// at its first error.
type xmlReader struct {
	ctx     context.Context
	scanner xmlScanner
	depth   int
	// attributes has room for those of the latest element at each depth.
	attributes [deepestXML + 1][]attribute
	err        error
}

func newXMLReader(ctx context.Context, text string) *xmlReader {
	return &xmlReader{ctx: ctx, scanner: xmlScanner{rest: text}}
}

func (x *xmlReader) fail(err error) {
	if x.err == nil {
		x.err = err
	}
}

// next also returns the token's name or text.
func (x *xmlReader) next() (xmlToken, string) {
	x.fail(x.ctx.Err())
	if x.err != nil {
		return endOfXML, ""
	}
	attributes := &x.attributes[x.depth]
	*attributes = (*attributes)[:0]
	token, text, err := x.scanner.scan(attributes)
	switch token {
	case startTag:
		x.depth++
	case endTag:
		x.depth--
	}
	switch {
	case err != nil:
		x.fail(damaged(err))
	case token == endOfXML && x.depth > 0:
		x.fail(damaged(errCutShort))
	case x.depth < 0 || x.depth > deepestXML:
		x.fail(damaged("its XML is nested wrongly"))
	default:
		return token, text
	}
	return endOfXML, ""
}

// An element goes by its names without their prefixes. Its attributes last until the next one beside it.
type element struct {
	name       string
	attributes []attribute
}

func (e element) get(name string) string {
	for _, a := range e.attributes {
		if a.name == name {
			return a.value
		}
	}
	return ""
}

func (e element) isSet(name string) bool { return e.get(name) == "1" || e.get(name) == "true" }

// count reads an attribute that counts rows or columns.
func (e element) count(name string, otherwise int) int {
	text := e.get(name)
	if text == "" { // an error would be allocated for nearly every cell
		return otherwise
	}
	if n, err := strconv.Atoi(text); err == nil && n >= 0 {
		return min(n, maxLines+1)
	}
	return otherwise
}

// content lists all that is inside the element just opened: each element, and
// each piece of text with an element of no name. What a loop's body reads is not
// listed again.
func (x *xmlReader) content() iter.Seq2[element, string] {
	return func(yield func(element, string) bool) {
		for depth, more := x.depth, true; more && x.depth >= depth; {
			switch token, text := x.next(); token {
			case endOfXML:
				return
			case startTag:
				more = yield(element{text, x.attributes[x.depth-1]}, "")
			case characters:
				more = yield(element{}, text)
			}
		}
	}
}

// skip passes over the rest of the element just opened.
func (x *xmlReader) skip() {
	for range x.content() {
	}
}

// text is all the text in the element just opened.
func (x *xmlReader) text() string {
	var text strings.Builder
	for _, piece := range x.content() {
		text.WriteString(piece)
	}
	return text.String()
}
