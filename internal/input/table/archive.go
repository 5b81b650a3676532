package table

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/ksum/ksum/internal/notice"
)

// An archive is the parts of a zipped workbook, by their names in lower case.
type archive struct {
	budget
	parts map[string]*zip.File
}

// openArchive refuses a workbook that unpacks to more than the given bytes. The
// library fails on a part that is longer than it declares.
func openArchive(data []byte, most int64, b budget) (*File, error) {
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	a, room, workbook := archive{b, map[string]*zip.File{}}, uint64(most), ""
	for _, part := range zipped.File {
		if part.UncompressedSize64 > room {
			return nil, notice.New("The workbook unpacks to more than %d MiB, which is the most that ksum reads here. Save the sheet of jobs as CSV.", most>>20)
		}
		name := partName("", part.Name)
		if room, a.parts[name] = room-part.UncompressedSize64, part; path.Base(name) == "workbook.xml" && workbook != "xl/workbook.xml" {
			workbook = name
		}
	}
	switch {
	case workbook != "":
		return openXLSX(a, workbook)
	case a.isEncrypted():
		return nil, notice.New("The workbook has a password. Open it in a spreadsheet, and save it without one.")
	case a.parts["content.xml"] != nil:
		var file *File
		err := a.read("content.xml", func(x *xmlReader) { file = readODS(x, b) })
		return file, err
	}
	return nil, errOtherDocument
}

var errOtherDocument = notice.New("The file is an archive or an office document, but not an .xlsx or .ods workbook. Save the jobs as .xlsx or CSV.")

// partName resolves a name that is written in a part of the given folder.
func partName(folder, name string) string {
	if name = strings.ToLower(strings.ReplaceAll(name, `\`, "/")); strings.HasPrefix(name, "/") {
		folder = ""
	}
	return strings.TrimPrefix(path.Join("/", folder, name), "/")
}

// isEncrypted asks the manifest of an OpenDocument file.
func (a archive) isEncrypted() bool {
	manifest, _ := a.text("meta-inf/manifest.xml")
	return strings.Contains(manifest, "encryption-data")
}

// text unpacks a whole part, which openArchive has found room for.
func (a archive) text(name string) (string, error) {
	if a.parts[name] == nil {
		return "", damaged("it lacks " + name)
	}
	part, err := a.parts[name].Open()
	if err != nil {
		return "", damaged(err)
	}
	defer part.Close()
	var text strings.Builder
	text.Grow(int(a.parts[name].UncompressedSize64))
	const betweenStops = 1 << 20
	for err == nil && a.ctx.Err() == nil {
		_, err = io.CopyN(&text, part, betweenStops)
	}
	switch {
	case err == nil:
		return "", a.ctx.Err()
	case err != io.EOF:
		return "", damaged(err)
	case utf8.ValidString(text.String()):
		return text.String(), nil
	}
	decoded, _, err := decode([]byte(text.String()), "")
	if err != nil {
		return "", damaged(name + " is not text")
	}
	return decoded, nil
}

func (a archive) read(name string, walk func(*xmlReader)) error {
	text, err := a.text(name)
	if err != nil {
		return err
	}
	x := newXMLReader(a.ctx, text)
	walk(x)
	return x.err
}
