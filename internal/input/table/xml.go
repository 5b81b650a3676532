package table

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"golang.org/x/net/html/charset"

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
	decoder *xml.Decoder
	depth   int
	err     error
}

func newXMLReader(ctx context.Context, r io.Reader) *xmlReader {
	x := &xmlReader{ctx: ctx, decoder: xml.NewDecoder(r)}
	x.decoder.CharsetReader = charset.NewReaderLabel
	return x
}

// xmlOfText reads what is already decoded. Exports often leave an & unescaped.
func xmlOfText(ctx context.Context, text string) *xmlReader {
	x := newXMLReader(ctx, strings.NewReader(text))
	x.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	x.decoder.Strict, x.decoder.Entity = false, xml.HTMLEntity
	return x
}

func (x *xmlReader) fail(err error) {
	if x.err == nil {
		x.err = err
	}
}

// next returns nil at the end.
func (x *xmlReader) next() xml.Token {
	if x.fail(x.ctx.Err()); x.err != nil {
		return nil
	}
	token, err := x.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		x.depth++
	case xml.EndElement:
		x.depth--
	}
	switch {
	case errors.Is(err, io.EOF) && x.depth > 0:
		x.fail(damaged("it is cut short"))
	case err != nil && !errors.Is(err, io.EOF):
		x.fail(damaged(err))
	case x.depth < 0 || x.depth > deepestXML:
		x.fail(damaged("its XML is nested wrongly"))
	default:
		return token
	}
	return nil
}

// An element goes by its names without their prefixes.
type element struct {
	name       string
	attributes []xml.Attr
}

func (e element) get(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) isSet(name string) bool { return e.get(name) == "1" || e.get(name) == "true" }

// count reads an attribute that counts rows or columns.
func (e element) count(name string, otherwise int) int {
	if n, err := strconv.Atoi(e.get(name)); err == nil && n >= 0 {
		return min(n, maxLines+1)
	}
	return otherwise
}

// content lists all that is inside the element just opened: each element, and
// each piece of text with an element of no name. What a loop's body reads is not
// listed again.
func (x *xmlReader) content() iter.Seq2[element, []byte] {
	return func(yield func(element, []byte) bool) {
		for depth, more := x.depth, true; more && x.depth >= depth; {
			switch token := x.next().(type) {
			case nil:
				return
			case xml.StartElement:
				more = yield(element{token.Name.Local, token.Attr}, nil)
			case xml.CharData:
				more = yield(element{}, token)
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
		text.Write(piece)
	}
	return text.String()
}
