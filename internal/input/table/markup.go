package table

import (
	"bytes"
	"encoding/base64"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"regexp"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

var (
	markupOpening = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table|(\w+:)?workbook\s)`)
	// A header such as "<b>,p,d" is not a page, so other tags need a table to follow.
	tagOpening = regexp.MustCompile(`(?i)^\s*<(!--|[a-z]+\d?[\s>/])`)
	tableTag   = regexp.MustCompile(`(?i)<table[\s>]`)
)

func isMarkup(text string) bool {
	opening := text[:min(len(text), 4096)]
	return markupOpening.MatchString(opening) || tagOpening.MatchString(opening) && tableTag.MatchString(text)
}

// openMarkup goes by the first element.
func openMarkup(text string, b budget) (*File, error) {
	root := ""
	for e := range xmlOfText(b.ctx, text).content() {
		if root = e.name; root != "" {
			break
		}
	}
	switch {
	case b.ctx.Err() != nil:
		return nil, b.ctx.Err()
	case root == "Workbook":
		return openSpreadsheetML(text, b)
	case root == "document" && strings.Contains(text, "opendocument"):
		x := xmlOfText(b.ctx, text)
		file := readODS(x, b)
		return file, x.err
	case !strings.EqualFold(root, "html") && strings.HasPrefix(strings.TrimSpace(text), "<?xml") && !strings.Contains(text, "<td") && !strings.Contains(text, "<TD"):
		return nil, notice.New("The file is XML, but not a spreadsheet's, whatever its name. Save the jobs as .xlsx or CSV.")
	}
	return openHTML(text, b)
}

// unpackWebArchive takes the pages out of an MHTML file, which is what SAP saves
// as a spreadsheet. Any other file stays as it is.
func unpackWebArchive(data []byte) ([]byte, error) {
	if !bytes.EqualFold(data[:min(len(data), len("MIME-Version:"))], []byte("MIME-Version:")) {
		return data, nil
	}
	message, err := mail.ReadMessage(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err)
	}
	pages := bytes.NewBufferString("<html>")
	add := func(header interface{ Get(string) string }, body io.Reader) error {
		if !strings.Contains(strings.ToLower(header.Get("Content-Type")), "text/html") {
			return nil
		}
		switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
		case "quoted-printable":
			body = quotedprintable.NewReader(body)
		case "base64":
			body = base64.NewDecoder(base64.StdEncoding, body)
		}
		_, err := pages.ReadFrom(body)
		return err
	}
	_, parameters, _ := mime.ParseMediaType(message.Header.Get("Content-Type"))
	err = add(message.Header, message.Body)
	for parts := multipart.NewReader(message.Body, parameters["boundary"]); err == nil && parameters["boundary"] != ""; {
		var part *multipart.Part
		if part, err = parts.NextRawPart(); err == nil {
			err = add(part.Header, part)
		}
	}
	if err != nil && err != io.EOF {
		return nil, damaged(err)
	}
	return pages.Bytes(), nil
}
