package table

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"testing"
)

// libraryOutline is what encoding/xml finds in a document that is well formed, and has no declarations.
func libraryOutline(document string) (outline string, ok bool) {
	local := func(n xml.Name) string { return n.Local[strings.LastIndexByte(n.Local, ':')+1:] }
	for decoder, depth := xml.NewDecoder(strings.NewReader(document)), 0; depth < deepestXML; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			var attributes []attribute
			for _, a := range token.Attr {
				attributes = append(attributes, attribute{local(a.Name), a.Value})
			}
			depth++
			outline += fmt.Sprintf("<%d %s%q>", depth, local(token.Name), attributes)
		case xml.EndElement:
			depth--
		case xml.CharData:
			outline += string(token)
		case xml.Directive:
			return "", false
		case nil:
			return outline, err == io.EOF && !strings.Contains(document, "&#000")
		}
	}
	return "", false
}

func FuzzXMLAgreesWithTheLibrary(f *testing.F) {
	f.Add("<?xml version='1.0'?><a:b c='>&apos;' x:d = \"&#x41;\r\n\"><!-- <no> --><e/>&lt;&#233;&quot;\r<![CDATA[<f>]]></a:b >")
	for rows := range odsRows {
		f.Add(rows)
	}
	f.Fuzz(func(t *testing.T, document string) {
		x, got := newXMLReader(t.Context(), document), ""
		for token, text := x.next(); token != endOfXML; token, text = x.next() {
			if token == startTag {
				text = fmt.Sprintf("<%d %s%q>", x.depth, text, x.attributes[x.depth-1])
			}
			got += text
		}
		if want, ok := libraryOutline(document); ok && (got != want || x.err != nil) {
			t.Errorf("%q gives %q (%v), want %q", document, got, x.err, want)
		}
	})
}
