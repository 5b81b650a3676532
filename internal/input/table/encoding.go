package table

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ksum/ksum/internal/notice"
)

// UTF-32's little-endian mark begins with UTF-16's, so it comes first.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xFE\xFF", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"\xEF\xBB\xBF", unicode.UTF8},
}

// Spellings that are common elsewhere and in neither index.
var encodingAliases = map[string]string{
	"latin-1": "latin1", "utf-8-sig": "utf-8", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"macroman": "macintosh", "mac-roman": "macintosh", "mac_roman": "macintosh",
}

func encodingNamed(name string) (encoding.Encoding, error) {
	if alias, ok := encodingAliases[strings.ToLower(name)]; ok {
		name = alias
	}
	if e, err := htmlindex.Get(name); err == nil {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
		return e, nil
	}
	return nil, notice.Setting("encoding", name, "a known encoding, such as utf-8, windows-1250, gbk or shift_jis")
}

// DecodeText decodes a text file that holds no table, as that of a table is decoded.
func DecodeText(data []byte) (string, error) {
	text, _, err := decode(data, "")
	if err != nil {
		return "", notice.New("The file is not text. Save it as plain text in UTF-8.")
	}
	return text, nil
}

// decode returns the file's text as UTF-8.
func decode(data []byte, name string) (text string, notices []*notice.Notice, err error) {
	var from encoding.Encoding
	for _, m := range byteOrderMarks {
		if from == nil && bytes.HasPrefix(data, []byte(m.mark)) {
			from = m.encoding
		}
	}
	switch {
	case from != nil:
	case name != "":
		if from, err = encodingNamed(name); err != nil {
			return "", nil, err
		}
	default:
		if from = unmarkedUTF16(data); from == nil && !utf8.Valid(data) {
			from = declaredEncoding(data)
		}
	}
	// UTF-8's own decoder would turn every stray byte into the same mark.
	saysUTF8 := from == unicode.UTF8
	if saysUTF8 {
		from = nil
	}
	if from == nil && !utf8.Valid(data) {
		guess := notice.New("A few bytes of the file are not UTF-8, and were read as Windows-1252.")
		if mended, ok := mendUTF8(data); ok || saysUTF8 {
			data = mended
		} else {
			from, guess = charmap.Windows1252, notice.New("The file is not UTF-8, so it was read as Windows-1252.")
		}
		notices = append(notices, guess.UseTo("correct names that look wrong", "encoding", "NAME"))
	}
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", nil, notice.New("The file's text cannot be decoded: %v.", err).Use("encoding", "NAME")
		}
	}
	// Old programs end a file with Ctrl-Z, or pad it with zeros.
	text = strings.TrimLeft(string(bytes.TrimRight(data, "\x00\x1a")), "\uFEFF")
	if isBinary(text[:min(len(text), 4096)]) {
		return "", nil, notice.New("The file is not text or a workbook. Save the jobs as .xlsx or CSV.")
	}
	return text, notices, nil
}

func isBinary(sample string) bool {
	controls := 0
	for _, b := range []byte(sample) {
		if b < '\t' || b > '\r' && b < 0x1b {
			controls++
		}
	}
	return controls > 2+len(sample)/40
}

// mendUTF8 converts the stray bytes of a file that is mostly UTF-8, as one
// pasted together from two sources is. It reports false for any other file.
func mendUTF8(data []byte) (mended []byte, ok bool) {
	valid, latin, stray := 0, 0, 0
	mended = make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r, stray = charmap.Windows1252.DecodeByte(data[0]), stray+1
		} else if size > 1 {
			if valid++; r < firstUnusualLatin {
				latin++
			}
		}
		mended, data = utf8.AppendRune(mended, r), data[size:]
	}
	// Other encodings form valid sequences by chance, but hardly those of ä or é.
	return mended, valid > 2*stray || latin > 0 && 2*latin >= valid
}

const firstUnusualLatin = 0x180

var encodingDeclaration = regexp.MustCompile(`(?i)<(?:\?xml|meta)\b[^>]*(?:encoding|charset)\s*=\s*["']?([\w-]+)`)

// declaredEncoding is the one that a web page or XML names, or nil.
func declaredEncoding(data []byte) encoding.Encoding {
	match := encodingDeclaration.FindSubmatch(data[:min(len(data), 4096)])
	// What can be read as ASCII is not UTF-16, and what is not valid may not be UTF-8.
	if match == nil || bytes.HasPrefix(bytes.ToLower(match[1]), []byte("u")) {
		return nil
	}
	declared, _ := encodingNamed(string(match[1]))
	return declared
}

// unmarkedUTF16 recognises UTF-16 by the zero half of each digit and separator.
func unmarkedUTF16(data []byte) encoding.Encoding {
	var zeros [2]int
	sample := bytes.TrimRight(data[:min(len(data), 4096)], "\x00")
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(sample)/8 + 1; {
	case zeros[1] >= enough && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] >= enough && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
