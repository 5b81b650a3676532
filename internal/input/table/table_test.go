package table

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/ksum/ksum/internal/notice"
)

func firstTable(ctx context.Context, data []byte, options Options) (*Table, error) {
	file, err := Open(ctx, data, options)
	if err != nil {
		return nil, err
	}
	return file.Table(0)
}

func everyColumn(int) bool { return true }

// cellsIn reads a file's first table, with its formulas worked out,
// as rows of cells joined by | and /.
func cellsIn(data []byte, options Options) (string, error) {
	t, err := firstTable(context.Background(), data, options)
	if err != nil {
		return "", err
	}
	if t.formulas != nil {
		t.formulas.steps = 5_000_000
	}
	if _, err := t.WorkOut(everyColumn, 0); err != nil {
		return "", err
	}
	rows := make([]string, t.Rows())
	for row := range rows {
		if err := t.Refused([]int32{int32(row)}, everyColumn); err != nil {
			return "", err
		}
		rows[row] = strings.Join(t.Texts(row), "|")
		t.Place(row, 0)
	}
	return strings.Join(rows, "/"), nil
}

// readsOrSaysWhy is the test of a fuzzer's file.
func readsOrSaysWhy(t *testing.T, data []byte) {
	_, err := cellsIn(data, Options{MemoryLimit: 16 << 20})
	if _, isNotice := errors.AsType[*notice.Notice](err); err != nil && (!isNotice || strings.ContainsAny(err.Error(), "\x1b\n")) {
		t.Errorf("the error %q is not fit to show", err)
	}
}

var textForms = map[string]string{
	"a,b\r\n1,2\r\n":                                "a|b/1|2",
	"a,b\r1,2\r":                                    "a|b/1|2",
	"\xEF\xBB\xBFa;b\n1,5;2,5":                      "a|b/1,5|2,5",
	"sep=;\na,x;b\n1,1;2":                           "a,x|b/1,1|2",
	"Plan, week 3\n\na\tb\n1\t2\n3\t4":              "Plan, week 3/a|b/1|2/3|4",
	"| a | b |\n| 1 | 2 |":                          "|a|b/|1|2",
	"a b\n1,5 2,5":                                  "a|b/1,5|2,5",
	"Job    Due date\nBig one   3\nSmall one  4":    "Job|Due date/Big one|3/Small one|4",
	"a,b\n5\" pipe, \"x, \"\"y\"\"\nz\"\n\"B\"ig,1": "a|b/5\" pipe|x, \"y\"\nz/\"B\"ig|1",
	"a,b\n'=1+1,=\"007\"":                           "a|b/=1+1|007",
	"a,b\nGeh\xE4use,1":                             "a|b/Gehäuse|1",
	"a,b\näöü,\xE9":                                 "a|b/äöü|é",
	"```csv\na,b\n1,2\n```":                         "a|b/1|2",
	`[{"a":1,"b":"x"},{"b":null,"a":2.50,"c":3}]`:   "a|b|c/1|x/2.50||3",
	`{"meta":{"v":1},"data":{"jobs":[{"a":1}]}}`:    "a/1",
	`{"n":2,"p":[1,2],"d":[3,4]}`:                   "p|d/1|3/2|4",
	`{"A":{"p":1},"B":{"p":2}}`:                     "id|p/A|1/B|2",
	"{\"p\":1}\n{\"p\":2}":                          "p/1/2",
	"a,b\nS\xE4ge,Säge":                             "a|b/Säge|Säge",
	"\xEF\xBB\xBFa,b\nS\xE4ge,1":                    "a|b/Säge|1",
	"a,b\n1,\"x\n1;2\n3;4\n5;6\"":                   "a|b/1|x\n1;2\n3;4\n5;6",
	"a;b\n1;\"x\n1\t2\n3\t4\n5\t\"\"6\"":            "a|b/1|x\n1\t2\n3\t4\n5\t\"6",
	"<b>,p\n1,2":                                    "<b>|p/1|2",
	"param,p\nset,2":                                "param|p/set|2",
	`[{"p":[1,2],"d":[3,4]},{"p":[5],"d":[6]}]`:     "p|d/1|3/2|4",
	`[{"n":1,"seed":7,"p":[1],"d":[3]}]`:            "p|d/1|3",
	`{"all":[{"name":"x","jobs":[{"p":1}]}]}`:       "p/1",
	`[{"p":1,"d":2,"a":[1],"b":[2]}]`:               "p|d|a|b/1|2|[1]|[2]",
	`[["p","d"],[1,2]]`:                             "p|d/1|2",
}

func TestTextForms(t *testing.T) {
	for text, want := range textForms {
		if got, err := cellsIn([]byte(text), Options{}); got != want {
			t.Errorf("%q gives %q (%v), want %q", text, got, err, want)
		}
	}
}

func TestOptionsSettleWhatTheContentCannot(t *testing.T) {
	const instances = `[{"p":[1],"d":[2]},{"p":[3],"d":[4]}]`
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"a;b,c\n1;2,3", Options{Separator: "comma"}, "a;b|c/1;2|3"},
		{"sep=;\na~b;c", Options{Separator: "~"}, "a|b;c"},
		{"a b  c,d", Options{Separator: "spaces"}, "a b|c,d"},
		{"a,b", Options{Separator: `"`}, `--separator: """ is not`},
		{instances, Options{Instance: 2}, "p|d/3|4"},
		{"{\"p\":[1],\"d\":[2]}\n{\"p\":[3],\"d\":[4]}", Options{Instance: 2}, "p|d/3|4"},
		{instances, Options{Instance: 3}, "The file holds only 2 instances."},
	} {
		if got, err := cellsIn([]byte(c.text), c.options); got != c.want && (err == nil || !strings.HasPrefix(err.Error(), c.want)) {
			t.Errorf("%q with %+v gives %q (%v), want %q", c.text, c.options, got, err, c.want)
		}
	}
}

func TestEveryFormStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, data := range [][]byte{[]byte("a,b"), []byte(`[{"a":1}]`), []byte("<table><td>a</table>"), []byte(spreadsheetML("")), odsOf(""), workbookOf("", oneRow(""))} {
		if _, err := firstTable(ctx, data, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%.20q gives %v", data, err)
		}
	}
}

func TestEncodings(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			data, _ := unicode.UTF16(order, mark).NewEncoder().Bytes([]byte("id\tp\nÑandú\t1"))
			if got, err := cellsIn(data, Options{}); got != "id|p/Ñandú|1" {
				t.Errorf("UTF-16 %v %v gives %q (%v)", order, mark, got, err)
			}
		}
	}
	if got, err := cellsIn([]byte("\xB6\xA9\xB5\xA5,p"), Options{Encoding: "gbk"}); got != "订单|p" {
		t.Errorf("GBK gives %q (%v)", got, err)
	}
}

func TestRefusals(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 5 << 30})
	archive.Close()
	for mention, data := range map[string][]byte{
		"empty":              []byte(" \n"),
		"Row 2 opens a quot": []byte("a,b\n1,\"x\n2,y\n3,z"),
		"Row 3 opens a quot": []byte("a,b\n0,w\n1,\"x\n2,y\n3,\"z\n"),
		"line 2":             []byte("[{\"a\":1},\n{\"a\":}]"),
		"nested":             []byte(strings.Repeat("[", 100_000)),
		"2,001,000 rows":     bytes.Repeat([]byte("1,1\n"), MaxRows+1),
		"not text":           []byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01\x02\x03"),
		".xls":               []byte("\xD0\xCF\x11\xE0\xA1"),
		"AMPL":               []byte("# jobs\nparam n := 2;\nparam: p d :=\n1 4 4\n2 3 5;"),
		"unpacks to more":    bomb.Bytes(),
	} {
		if _, err := cellsIn(data, Options{}); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("got %v, want an error that mentions %q", err, mention)
		}
	}
	if _, err := ReadAll(os.Stdin, MaxBytes+1); err != ErrTooManyBytes {
		t.Errorf("a file past the limit gives %v", err)
	}
}

func FuzzText(f *testing.F) {
	for text := range textForms {
		f.Add([]byte(text))
	}
	f.Fuzz(readsOrSaysWhy)
}

func FuzzGuard(f *testing.F) {
	for _, text := range []string{"=1+1", "'=x", "''-1", "@a", "'", "plain"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if guarded := Guard(text); unguard(guarded) != text || guarded != "" && strings.Contains(formulaStarts, guarded[:1]) {
			t.Errorf("%q is guarded as %q", text, guarded)
		}
	})
}
