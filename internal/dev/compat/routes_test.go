package compat

import (
	"bytes"
	"fmt"
	"mime/multipart"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"
)

func TestRoutes(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		s := r.serve(t)
		r.replay(t, "routes.txtar", func(t *testing.T, words []string) object {
			switch words[0] {
			case "STOPPED":
				instance, _ := r.run(t, append([]string{"generate"}, words[2:]...)...)
				return s.stopped(t, words[1], instance)
			case "LARGE":
				return s.read(t, s.send(t, "POST", words[1], make([]byte, 32<<20)), nil)
			case "BUSY":
				return s.busy(t, words[1])
			case "FORM":
				body, header := r.form(t, words[2:])
				return s.read(t, s.send(t, "POST", words[1], body, header), nil)
			case "GET":
				return s.read(t, s.send(t, "GET", words[1], nil, words[2:]...), nil)
			}
			var body []byte
			var headers []string
			if len(words) > 2 {
				var err error
				body, err = os.ReadFile(r.path("input", words[2]))
				check(t, err)
				headers = words[3:]
			}
			return s.read(t, s.send(t, words[0], words[1], body, headers...), nil)
		})
	})
}

// form makes a multipart body and its header. Each part is written as "name=file".
func (r release) form(t *testing.T, parts []string) (body []byte, header string) {
	var buffer bytes.Buffer
	form := multipart.NewWriter(&buffer)
	for _, part := range parts {
		name, file, _ := strings.Cut(part, "=")
		content, err := os.ReadFile(r.path("input", file))
		check(t, err)
		w, err := form.CreateFormFile(name, file)
		check(t, err)
		_, err = w.Write(content)
		check(t, err)
	}
	check(t, form.Close())
	return buffer.Bytes(), "Content-Type:" + form.FormDataContentType()
}

// stopped starts a long search, and stops it at its first sign of progress.
func (s *server) stopped(t *testing.T, path string, instance []byte) object {
	var stop object
	found := s.read(t, s.send(t, "POST", path, instance), func() {
		stop = s.read(t, s.send(t, "POST", "/api/v1/plans/ID/stop", nil), nil)
	})
	found["stop"] = stop
	return found
}

// busy takes the server's turns with uploads that never end, until it refuses a request.
func (s *server) busy(t *testing.T, path string) object {
	for range 64 {
		conn, err := net.Dial("tcp", s.address)
		check(t, err)
		defer conn.Close()
		_, err = fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: %s\r\nContent-Length: 1\r\n\r\n", path, s.address)
		check(t, err)
		if response := s.send(t, "POST", path, nil); response.StatusCode != http.StatusBadRequest {
			return s.read(t, response, nil)
		}
	}
	t.Fatal("the server was never busy")
	return nil
}
