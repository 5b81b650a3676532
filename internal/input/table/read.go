package table

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/notice"
)

// The limits are above real use. Past them a file is refused, not cut short.
const (
	MaxBytes    = 256 << 20
	MaxRows     = 2_001_000 // two million jobs, and what stands above and below them
	MaxCells    = 50_000_000
	MaxUnpacked = 128 << 20 // of a workbook
	MaxNesting  = 64        // of JSON
)

// Options say what the content cannot.
type Options struct {
	Encoding  string // "" to detect it
	Separator string // "" to detect it
	Instance  int    // of a file that holds several, from 1; or 0
	// MemoryLimit, if not 0, is that of the whole run. It bounds a workbook.
	MemoryLimit int64
}

// Check finds the mistakes that need no file to be seen.
func (o Options) Check() (err error) {
	if o.Encoding != "" {
		_, err = encodingNamed(o.Encoding)
	}
	if o.Separator != "" && err == nil {
		_, err = separatorNamed(o.Separator)
	}
	return err
}

// ReadingBytes is what reading may hold. Below a floor the memory limit is not held
// against a file, since the process itself takes more.
func (o Options) ReadingBytes() int64 { return max(16<<20, cmp.Or(o.MemoryLimit, 8*MaxUnpacked)) }

// shares divides that.
func (o Options) shares() (unpacked, cells int64) {
	return min(MaxUnpacked, o.ReadingBytes()/8), o.ReadingBytes() / 4 * 3
}

// A File is the tables that some bytes hold.
type File struct {
	Names []string // one for each table; "" for a text file's only one
	// Recoded is whether the text was anything but UTF-8 without a mark.
	Recoded bool
	// HasInstances is whether Options.Instance chose among the file's tables.
	HasInstances bool
	hidden       int // how many are, which come last
	load         func(i int) (*Table, error)
}

// Table reads the table with the given index in Names.
func (f *File) Table(i int) (*Table, error) { return f.load(i) }

// IsHidden reports whether the file keeps a table out of sight.
func (f *File) IsHidden(i int) bool { return i >= len(f.Names)-f.hidden }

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

// Open tells a file's form by its content. Its tables stop loading, and their
// formulas stop being worked out, when the context ends.
func Open(ctx context.Context, data []byte, options Options) (*File, error) {
	unpacked, cells := options.shares()
	b := budget{ctx, limit.NewAccount(cells)}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return openArchive(data, unpacked, b)
	}
	for _, form := range foreignForms {
		if bytes.HasPrefix(data, []byte(form.magic)) {
			return nil, notice.New("The file is %s. Save the jobs as .xlsx or CSV.", form.name)
		}
	}
	text, notices, err := decodeFile(data, options.Encoding)
	if err != nil {
		return nil, err
	}
	file, err := openText(unwrap(text), options, b)
	if err != nil {
		return nil, err
	}
	load := file.load
	file.Recoded = file.Recoded || len(text) != len(data)
	file.load = func(i int) (*Table, error) {
		t, err := load(i)
		if err == nil {
			t.Notices = append(t.Notices, notices...)
		}
		return t, cmp.Or(err, ctx.Err())
	}
	return file, nil
}

// amplStatement begins a set or a parameter, and runs to its :=.
var amplStatement = regexp.MustCompile(`(?m)^\s*(param\b[^;]*|set\s+\w+\s*):=`)

func openText(text string, options Options, b budget) (*File, error) {
	switch opening := text[:min(len(text), 4096)]; {
	case strings.TrimSpace(text) == "":
		return nil, notice.New("The file is empty. It needs a row of column names, such as id,duration,due, and then a row for each job.")
	case isMarkup(text):
		return openMarkup(text, b)
	case looksLikeJSON(text):
		return openJSON(text, options.Instance)
	case amplStatement.MatchString(opening):
		return nil, notice.New("The file is AMPL data, which ksum does not read. Keep only the rows of the jobs, under a header such as id duration due.")
	}
	return &File{Names: []string{""}, load: func(int) (*Table, error) { return readDelimited(b.ctx, text, options.Separator) }}, nil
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

// Sheets lists the file's tables, if they have names.
func (f *File) Sheets() []string {
	return slices.DeleteFunc(slices.Clone(f.Names), func(name string) bool { return name == "" })
}

// SheetCalled is the index of a name among those of a file's tables, or −1.
func SheetCalled(names []string, name string) int {
	return slices.IndexFunc(names, func(own string) bool { return strings.EqualFold(own, name) })
}
