package table

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/ksum/ksum/internal/notice"
)

// webArchiveOpening is a block of mail headers, one of which is MIME's.
var webArchiveOpening = regexp.MustCompile(`(?i)^(?:[\w-]+:.*\n(?:[ \t].*\n)*)*mime-version:`)

const (
	longestMailHeader = 16 << 10
	deepestParts      = 4
)

// A pageReader collects the pages of an MHTML file, as browsers and SAP save it.
type pageReader struct {
	encoding string // that the user named
	pages    strings.Builder
	notices  []*notice.Notice
}

// decodeFile is decode for a file that may be MHTML, whose pages it joins.
func decodeFile(data []byte, encoding string) (text string, notices []*notice.Notice, err error) {
	archive := bytes.TrimLeft(bytes.TrimPrefix(data, []byte("\uFEFF")), "\r\n")
	if !webArchiveOpening.Match(archive[:min(len(archive), longestMailHeader)]) {
		return decode(data, encoding)
	}
	message, err := mail.ReadMessage(bytes.NewReader(archive))
	if err != nil {
		return "", nil, damaged(err)
	}
	r := pageReader{encoding: encoding}
	r.pages.WriteString("<html>")
	err = r.readPart(textproto.MIMEHeader(message.Header), message.Body, deepestParts)
	return r.pages.String(), r.notices, err
}

func (r *pageReader) readPart(header textproto.MIMEHeader, body io.Reader, depth int) error {
	kind, _, _ := strings.Cut(strings.ToLower(header.Get("Content-Type")), ";")
	_, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if kind = strings.TrimSpace(kind); kind == "text/html" || kind == "application/xhtml+xml" {
		return r.readPage(body, header.Get("Content-Transfer-Encoding"), parameters["charset"])
	}
	if parameters["boundary"] == "" || depth == 0 {
		return nil
	}
	for parts := multipart.NewReader(body, parameters["boundary"]); ; {
		part, err := parts.NextRawPart()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return damaged(err)
		}
		if err := r.readPart(part.Header, part, depth-1); err != nil {
			return err
		}
	}
}

func (r *pageReader) readPage(body io.Reader, transfer, charset string) error {
	switch strings.ToLower(transfer) {
	case "quoted-printable":
		body = quotedprintable.NewReader(body)
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	page, err := io.ReadAll(body)
	if err != nil {
		return damaged(err)
	}
	// As for a page alone, valid UTF-8 outweighs a label, unless it has the escapes of ISO 2022.
	isUTF8 := utf8.Valid(page) && bytes.IndexByte(page, 0x1b) < 0
	if _, err := encodingNamed(charset); err != nil || isUTF8 || strings.EqualFold(charset, "us-ascii") {
		charset = ""
	}
	text, notices, err := decode(page, cmp.Or(r.encoding, charset))
	r.pages.WriteString(text)
	if r.notices == nil {
		r.notices = notices
	}
	return err
}
