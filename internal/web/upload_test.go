package web

import (
	"io"
	"mime/multipart"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/jobfile"
)

const (
	painted = "id,p,d,f\nA,1,1,red\nB,1,1,blue\n"
	times   = "from,red,blue\nred,,3\nblue,5,\n"
)

// formOf takes each part's name and content in turn.
func formOf(ending string, parts ...string) (text, contentType string) {
	var body strings.Builder
	form := multipart.NewWriter(&body)
	for i := 0; i < len(parts); i += 2 {
		part, _ := form.CreateFormFile(parts[i], parts[i]+ending)
		io.WriteString(part, parts[i+1])
	}
	form.Close()
	return body.String(), form.FormDataContentType()
}

func TestAJoinedTableAndHolidaysComeInAForm(t *testing.T) {
	_, address := start(t, roomy)
	body, kind := formOf(".ics", "file", "Part,Due\nx,2027-03-02", "join", "Part,Hours\nx,30",
		"closed", "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20270302\nEND:VEVENT\nEND:VCALENDAR")
	if _, text := ask(t, "POST", address+"/api/v1/solve?start=2027-03-01", body, "Content-Type", kind); !strings.Contains(text, `"value": 6,`) {
		t.Errorf("got %s", text)
	}
}

func TestASecondFileComesInAForm(t *testing.T) {
	_, address := start(t, roomy)
	for _, c := range []struct {
		parts  []string // name and content in turn
		status int
		want   string
	}{
		{[]string{"file", painted, "changeovers", times}, 200, `"value": 4,`},
		{[]string{"changeovers", times + "red,,9\n", "file", painted}, 400, "changeovers.csv: In row 4"},
		{[]string{"changeovers", times}, 400, "no part called file"},
		{[]string{"file", painted, "k", "2"}, 400, "may have settings, edits"},
	} {
		body, kind := formOf(".csv", c.parts...)
		response, text := ask(t, "POST", address+"/api/v1/solve?family-column=f", body, "Content-Type", kind)
		if response.StatusCode != c.status || !strings.Contains(text, c.want) {
			t.Errorf("%q: %d %s, want %d with %s", c.parts, response.StatusCode, text, c.status, c.want)
		}
	}
}

func TestAPathInARequestIsNotOpened(t *testing.T) {
	_, address := start(t, roomy)
	path := filepath.Join(t.TempDir(), "times.ics")
	if err := os.WriteFile(path, []byte(times), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, setting := range jobfile.FileSettings {
		response, text := ask(t, "POST", address+"/api/v1/solve?family-column=f&"+setting+"="+url.QueryEscape(path), painted)
		if response.StatusCode != 400 || !strings.Contains(text, "file called") {
			t.Errorf("%s: got %d %s", setting, response.StatusCode, text)
		}
	}
}
