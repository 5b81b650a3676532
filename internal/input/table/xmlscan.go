package table

import (
	"encoding/xml"
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"
)

// XML is scanned here and not by encoding/xml, which takes most of the time of reading a
// workbook, and refuses the control characters that exports leave in cells. Like a
// spreadsheet, the scanner also lets a bare & or < in text stand for itself.

// An xmlToken is a kind of piece of XML.
type xmlToken uint8

const (
	endOfXML xmlToken = iota
	startTag
	endTag
	characters
)

// mostAttributes is far above what an element of a spreadsheet has.
const mostAttributes = 1000

var (
	errCutShort = errors.New("it is cut short")
	errBadTag   = errors.New("a tag of its XML is malformed")
)

// An attribute goes by its name without the prefix.
type attribute struct{ name, value string }

// An xmlScanner cuts a document into tokens. Their texts are parts of the document,
// so what is kept for long must be cloned.
type xmlScanner struct {
	rest    string
	closing bool // whether the last tag also ends its element
}

// scan returns the next token, with its name or text. It appends a start tag's attributes to a list.
func (s *xmlScanner) scan(attributes *[]attribute) (token xmlToken, text string, err error) {
	if s.closing {
		s.closing = false
		return endTag, "", nil
	}
	for s.rest != "" && err == nil {
		switch rest := s.rest; {
		case rest[0] != '<' || len(rest) > 1 && !beginsMarkup(rest[1]):
			end := strings.IndexByte(rest[1:], '<') + 1
			if end == 0 {
				end = len(rest)
			}
			s.rest = rest[end:]
			return characters, expand(rest[:end]), nil
		case strings.HasPrefix(rest, "</"):
			_, err = s.through("</", ">")
			return endTag, "", err
		case len(rest) > 1 && rest[1] != '!' && rest[1] != '?':
			text, err = s.tag(attributes)
			return startTag, text, err
		case strings.HasPrefix(rest, "<![CDATA["):
			text, err = s.through("<![CDATA[", "]]>")
			return characters, withNewlines(text), err
		case strings.HasPrefix(rest, "<!--"):
			_, err = s.through("<!--", "-->")
		case strings.HasPrefix(rest, "<?"):
			_, err = s.through("<?", "?>")
		default: // a declaration, of which any inner ones then follow
			_, err = s.through("<", ">")
		}
	}
	return endOfXML, "", err
}

func beginsMarkup(c byte) bool {
	return c >= 'A' || c == '/' || c == '!' || c == '?' || c == ':'
}

// through moves past an opening that comes next and its closing, and returns what is between them.
func (s *xmlScanner) through(opening, closing string) (inner string, err error) {
	inner, rest, found := strings.Cut(s.rest[len(opening):], closing)
	if !found {
		return "", errCutShort
	}
	s.rest = rest
	return inner, nil
}

func (s *xmlScanner) tag(attributes *[]attribute) (tag string, err error) {
	tag, rest := cutName(s.rest[1:])
	for {
		rest = skipSpace(rest)
		switch {
		case rest == "":
			return "", errCutShort
		case rest[0] == '>':
			s.rest = rest[1:]
			return tag, nil
		case strings.HasPrefix(rest, "/>"):
			s.rest, s.closing = rest[2:], true
			return tag, nil
		case rest[0] == '/' || len(*attributes) == mostAttributes:
			return "", errBadTag
		}
		var a attribute
		a.name, rest = cutName(rest)
		rest = skipSpace(rest)
		if strings.HasPrefix(rest, "=") {
			a.value, rest = cutValue(skipSpace(rest[1:]))
		}
		*attributes = append(*attributes, a)
	}
}

func skipSpace(text string) string {
	for text != "" && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

// cutName drops the name's prefix.
func cutName(text string) (name, rest string) {
	from := 0
	for i := range len(text) {
		switch c := text[i]; {
		case c > '>':
		case c == ':':
			from = i + 1
		case c <= ' ' || c == '=' || c == '>' || c == '/':
			return text[from:i], text[i:]
		}
	}
	return text[from:], ""
}

func cutValue(text string) (value, rest string) {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return cutName(text)
	}
	end := strings.IndexByte(text[1:], text[0]) + 1
	if end == 0 {
		return "", ""
	}
	return expand(text[1:end]), text[end+1:]
}

var newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func withNewlines(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return newlines.Replace(text)
}

// longestReference is more than any entity's name or any character's number takes.
const longestReference = 16

// expand replaces references such as &amp; and &#11;.
func expand(text string) string {
	text = withNewlines(text)
	if strings.IndexByte(text, '&') < 0 {
		return text
	}
	var expanded strings.Builder
	for {
		before, after, found := strings.Cut(text, "&")
		expanded.WriteString(before)
		if !found {
			return expanded.String()
		}
		name, _, isClosed := strings.Cut(after[:min(len(after), longestReference)], ";")
		if meaning := referent(name); isClosed && meaning != "" {
			expanded.WriteString(meaning)
			text = after[len(name)+1:]
		} else {
			expanded.WriteByte('&')
			text = after
		}
	}
}

// referent is empty for a name that means nothing.
func referent(name string) string {
	digits, isNumber := strings.CutPrefix(name, "#")
	if name == "apos" {
		return "'"
	}
	if !isNumber {
		return xml.HTMLEntity[name]
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 32)
	if err != nil || code > utf8.MaxRune {
		return ""
	}
	return string(rune(code))
}
