package web

import (
	"io"
	"mime/multipart"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	painted = "id,p,d,f\nA,1,1,red\nB,1,1,blue\n"
	times   = "from,red,blue\nred,,3\nblue,5,\n"
)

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
		{[]string{"file", painted, "k", "2"}, 400, "Settings go in the query"},
	} {
		var body strings.Builder
		form := multipart.NewWriter(&body)
		for i := 0; i < len(c.parts); i += 2 {
			part, _ := form.CreateFormFile(c.parts[i], c.parts[i]+".csv")
			io.WriteString(part, c.parts[i+1])
		}
		form.Close()
		response, text := ask(t, "POST", address+"/api/v1/solve?family-column=f", body.String(), "Content-Type", form.FormDataContentType())
		if response.StatusCode != c.status || !strings.Contains(text, c.want) {
			t.Errorf("%q: %d %s, want %d with %s", c.parts, response.StatusCode, text, c.status, c.want)
		}
	}
}

func TestAPathInARequestIsNotOpened(t *testing.T) {
	_, address := start(t, roomy)
	path := filepath.Join(t.TempDir(), "times.csv")
	if err := os.WriteFile(path, []byte(times), 0o600); err != nil {
		t.Fatal(err)
	}
	response, text := ask(t, "POST", address+"/api/v1/solve?family-column=f&changeovers="+url.QueryEscape(path), painted)
	if response.StatusCode != 400 || !strings.Contains(text, "No sheet or file") {
		t.Errorf("got %d %s", response.StatusCode, text)
	}
}
