package compat

import (
	"bufio"
	"bytes"
	"io"
	"mime"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"
)

// A server is a running ksum serve.
type server struct {
	address string
	planID  string // of the latest stream; it stands in for ID in a path
	bestID  string // of the stream before that, for BEST
}

var (
	loopback = regexp.MustCompile(`127\.0\.0\.1:\d+`)
	client   = &http.Client{Timeout: time.Minute, Transport: &http.Transport{DisableKeepAlives: true}}
)

func (r release) serve(t *testing.T) *server {
	cmd := r.command(t, "serve", "--addr", "127.0.0.1:0", "--memory-limit", "512MiB")
	stdout, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's context has ended it
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if address := loopback.FindString(lines.Text()); address != "" {
			return &server{address: address}
		}
	}
	t.Fatal("ksum serve printed no address")
	return nil
}

// send makes a request. Each header is written as "Name:value".
func (s *server) send(t *testing.T, method, path string, body []byte, headers ...string) *http.Response {
	url := "http://" + s.address + strings.NewReplacer("/ID", "/"+s.planID, "/BEST", "/"+s.bestID).Replace(path)
	request, err := http.NewRequestWithContext(t.Context(), method, url, bytes.NewReader(body))
	check(t, err)
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ":")
		request.Header.Set(name, value)
	}
	request.Host = request.Header.Get("Host")
	response, err := client.Do(request)
	check(t, err)
	t.Cleanup(func() { response.Body.Close() })
	return response
}

// read gives what a program can rely on in a response. In a stream, it calls
// onProgress at the first progress event, and without that it leaves them out.
func (s *server) read(t *testing.T, response *http.Response, onProgress func()) object {
	media, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	var found object
	if media == "application/x-ndjson" {
		found = s.readEvents(t, response.Body, onProgress)
	} else {
		body, err := io.ReadAll(response.Body)
		check(t, err)
		found = decode(t, body)
	}
	found["status"], found["media"] = response.StatusCode, media
	if response.Header.Get("Retry-After") != "" {
		found["retry_after"] = true
	}
	return found
}

func (s *server) readEvents(t *testing.T, stream io.Reader, onProgress func()) object {
	events := object{}
	found := object{"events": events}
	lines := bufio.NewScanner(stream)
	lines.Buffer(nil, 1<<30)
	for lines.Scan() {
		event, _ := parse(t, lines.Bytes()).(object)
		name, _ := event["event"].(string)
		if len(events) == 0 {
			found["first"] = name
			s.bestID = s.planID
			s.planID, _ = event["id"].(string)
		}
		if _, ok := event["html"].(string); ok {
			event["html"] = "" // long, and free to change
		}
		delete(event, "grid") // the page's own, and free to change
		liftFromNotices(event)
		if name == "draft" {
			continue // only a slow search sends one
		}
		if name == "progress" {
			if onProgress == nil || events[name] != nil {
				continue
			}
			onProgress()
		}
		events[name], found["last"] = event, name
	}
	check(t, lines.Err())
	return found
}

// liftFromNotices moves fixes and bad cells up to the event. Of a notice only
// the types are compared, but programs act on these values.
func liftFromNotices(event object) {
	fixes := object{}
	notices, _ := event["notices"].([]any)
	for _, item := range notices {
		notice, _ := item.(object)
		offered, _ := notice["fixes"].([]any)
		for _, item := range offered {
			fix, _ := item.(object)
			settings, _ := fix["settings"].(object)
			for flag := range settings {
				fixes[flag] = fix
			}
		}
		if notice["cells"] != nil {
			event["cells"] = notice["cells"]
		}
		delete(notice, "fixes")
		delete(notice, "cells")
	}
	if len(fixes) > 0 {
		event["fixes"] = fixes
	}
}
