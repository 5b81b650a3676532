package table

import (
	"bytes"
	"io"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// The limits are above real use. Past them a file is refused, not cut short.
const (
	MaxBytes     = 256 << 20
	MaxRows      = 2_001_000 // two million jobs, and what stands above and below them
	MaxCells     = 50_000_000
	MaxCellBytes = 128 << 10 // a spreadsheet's 32,767 characters
	MaxUnpacked  = 128 << 20 // of a workbook
	MaxNesting   = 64        // of JSON
)

// Options say what the content cannot.
type Options struct {
	Encoding string // "" to detect it
	// MaxUnpacked lowers the limit on a workbook's unpacked size, if not 0.
	MaxUnpacked int64
}

// A File is the tables that some bytes hold.
type File struct {
	Names []string // one for each table; "" for a text file's only one
	// Recoded is whether the text was anything but UTF-8 without a mark.
	Recoded bool
	load    func(i int) (*Table, error)
}

// Table reads the table with the given index in Names.
func (f *File) Table(i int) (*Table, error) { return f.load(i) }

// ErrTooManyBytes refuses a file past MaxBytes.
var ErrTooManyBytes = notice.New("The file is larger than %d MiB, which is the most that ksum reads. Remove the columns that are not needed.", MaxBytes>>20)

// ReadAll reads up to MaxBytes. size is the length if it is known, or 0.
func ReadAll(r io.Reader, size int64) ([]byte, error) {
	if size > MaxBytes {
		return nil, ErrTooManyBytes
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(r, MaxBytes+1)); err != nil {
		return nil, err
	}
	if buffer.Len() > MaxBytes {
		return nil, ErrTooManyBytes
	}
	return buffer.Bytes(), nil
}

var foreignForms = []struct{ magic, name string }{
	{"\xD0\xCF\x11\xE0", "an old Excel workbook (.xls), or one with a password"},
	{"%PDF-", "a PDF document"},
	{"\x1f\x8b", "a compressed file"},
}

// Open tells a file's form by its content.
func Open(data []byte, options Options) (*File, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return openWorkbook(data, options)
	}
	for _, form := range foreignForms {
		if bytes.HasPrefix(data, []byte(form.magic)) {
			return nil, notice.New("The file is %s. Save the jobs as .xlsx or CSV.", form.name)
		}
	}
	text, notices, err := decode(data, options.Encoding)
	if err != nil {
		return nil, err
	}
	recoded := len(text) != len(data)
	text = unwrap(text)
	var file *File
	switch opening := strings.ToLower(strings.TrimSpace(text[:min(len(text), 200)])); {
	case strings.TrimSpace(text) == "":
		return nil, notice.New("The file is empty. It needs a row of column names, such as id,duration,due, and then a row for each job.")
	case strings.HasPrefix(opening, "<?xml"), strings.HasPrefix(opening, "<html"), strings.HasPrefix(opening, "<!doctype"), strings.HasPrefix(opening, "<table"):
		return nil, notice.New("The file is a web page or XML, whatever its name. Open it in a spreadsheet and save it as .xlsx or CSV.")
	case looksLikeJSON(text):
		if file, err = openJSON(text); err != nil {
			return nil, err
		}
	default:
		file = &File{Names: []string{""}, load: func(int) (*Table, error) { return readDelimited(text) }}
	}
	load := file.load
	file.Recoded = recoded
	file.load = func(i int) (*Table, error) {
		t, err := load(i)
		if err == nil {
			t.Notices = append(t.Notices, notices...)
		}
		return t, err
	}
	return file, nil
}

// unwrap blanks the Markdown fence and the // comment that copied text often
// comes in. The lines keep their numbers.
func unwrap(text string) string {
	if strings.HasPrefix(text, "```") {
		text = strings.TrimSuffix(strings.TrimSpace(text), "```")
	} else if !strings.HasPrefix(text, "//") {
		return text
	}
	_, rest, _ := strings.Cut(text, "\n")
	return "\n" + rest
}
