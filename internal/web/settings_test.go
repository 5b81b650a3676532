package web

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/saved"
)

func expect(t *testing.T, method, url, body string, status int, want string) string {
	t.Helper()
	response, text := ask(t, method, url, body)
	if response.StatusCode != status || !strings.Contains(text, want) {
		t.Errorf("%s: got %d, want %d with %s:\n%.600s", url, response.StatusCode, status, want, text)
	}
	return text
}

func TestSettingsRoutes(t *testing.T) {
	_, url := start(t, roomy)
	api := url + "/api/v1/"
	file := expect(t, "GET", api+"settings?k=2&hours=Mon+8-12&hours=Tue+8-12&start=2027-03-01&first=A", "", http.StatusOK, "version = 1")
	expect(t, "POST", api+"settings", file, http.StatusOK, `{"settings":{"hours":["Mon 8-12","Tue 8-12"],"k":["2"]}}`)
	expect(t, "GET", api+"settings?k=0", "", http.StatusBadRequest, `"setting":"k"`)
	expect(t, "POST", api+"settings", "version = 9", http.StatusBadRequest, "newer ksum")

	workbook := expect(t, "POST", api+"solve?k=2&format=xlsx", lemma, http.StatusOK, "")
	expect(t, "POST", api+"settings", workbook, http.StatusOK, `{"settings":{"k":["2"]},"plan":true}`)
	expect(t, "POST", api+"solve", workbook, http.StatusOK, `"value": 33,`)
	expect(t, "POST", api+"solve?k=1", workbook, http.StatusOK, `"value": 21,`)
	expect(t, "POST", api+"plans", workbook, http.StatusOK, `"settings":{"k":["2"]}`)

	own := filepath.Join(t.TempDir(), "own.ics")
	if err := os.WriteFile(own, []byte(lemma), 0o666); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"join": "may not name a file", "changeovers": "may not name a file", "closed": "may not name a file",
		"output": "no setting", "save-settings": "no setting", "settings": "no setting"} {
		f, err := excelize.OpenReader(strings.NewReader(workbook))
		if err != nil {
			t.Fatal(err)
		}
		var changed bytes.Buffer
		if f.SetSheetRow(saved.Sheet, "A9", &[]string{name, own}) != nil || f.Write(&changed) != nil {
			t.Fatal("cannot change the workbook")
		}
		expect(t, "POST", api+"solve", changed.String(), http.StatusBadRequest, want)
	}
}

func TestWhyRoute(t *testing.T) {
	_, url := start(t, roomy)
	const jobs = "id,p,d\nA,4,4\nB,2,5\nB,1,9\n"
	why := url + "/api/v1/why?k=all&objective=tardiness&"
	expect(t, "POST", why+"job=A", jobs, http.StatusOK, "The date to quote is 6:")
	expect(t, "POST", why+"row=3", jobs, http.StatusOK, `"cost": 1,`)
	expect(t, "POST", why+"job=B", jobs, http.StatusBadRequest, "in the rows 3 and 4")
	expect(t, "POST", why+"row=x", jobs, http.StatusBadRequest, `"setting":"row"`)
	expect(t, "POST", why, jobs, http.StatusBadRequest, "Name the job")
	expect(t, "POST", why+"row=3&promise=A,B", jobs, http.StatusOK, "That is after its deadline, 5.")
}
