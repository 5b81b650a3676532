package web

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// storedFolder has a folder for each release that changed what the page stores.
const storedFolder = "testdata/stored"

// Stored work is what a release's page left in the browser, and what it showed at the time.
type storedWork struct {
	Storage json.RawMessage
	Shown   shownWork
}

// Shown work leaves out all that follows from the choice among equally good orders.
type shownWork struct {
	FileName    string
	Rows        map[int]shownRow
	HasAccepted bool
	Settings    map[string][]string
	Value       json.Number
	Jobs        map[string]plannedJob
	Pins        []string
}

type shownRow struct {
	Cells                map[int]string
	Done, Kept, Promised bool `json:",omitempty"`
}

type plannedJob struct {
	Duration, Due, Weight, Release, Deadline, Family any `json:",omitempty"`
}

func TestStoredWorkOpensWholeInABrowser(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(storedFolder, "*", "*.json"))
	if len(paths) == 0 {
		t.Fatal("no stored work is recorded")
	}
	p := openPage(t)
	url := evaluateIn[string](p, "location.origin")
	for _, path := range paths {
		t.Run(strings.TrimPrefix(filepath.ToSlash(path), storedFolder+"/"), func(t *testing.T) {
			p := tab{t, p.ctx, p.folder}
			content, err := os.ReadFile(path)
			must(t, err)
			var stored storedWork
			must(t, json.Unmarshal(content, &stored))
			p.openWith(url, stored.Storage)
			compareShown(t, stored.Shown, p.shown(url))
		})
	}
}

func compareShown(t *testing.T, old, now shownWork) {
	same := func(what string, old, now any) {
		if !reflect.DeepEqual(old, now) {
			t.Errorf("%s: was %+v, is %+v", what, old, now)
		}
	}
	same("the file's name", old.FileName, now.FileName)
	same("the rows", old.Rows, now.Rows)
	same("whether an assumption is accepted", old.HasAccepted, now.HasAccepted)
	same("the value", old.Value, now.Value)
	same("the jobs", old.Jobs, now.Jobs)
	same("the pins", old.Pins, now.Pins)
	// A later workbook may carry more settings.
	for name, values := range old.Settings {
		same("the setting "+name, values, now.Settings[name])
	}
}

// shown reads the work as a user can: from the list, and from the workbook to download.
func (p tab) shown(url string) shownWork {
	p.settle()
	if reason := p.text("#blocked:not([hidden])"); reason != "" {
		p.Fatalf("the page has no plan: %s", strings.TrimSpace(reason))
	}
	s := shownWork{
		FileName:    p.text("#file-name"),
		Rows:        p.shownRows(),
		HasAccepted: p.holds(`!document.querySelector("#review").hidden`),
		Jobs:        map[string]plannedJob{},
	}
	workbook := p.workbook(s.FileName)

	var carried struct{ Settings map[string][]string }
	p.post(url+"/api/v1/settings", workbook, &carried)
	s.Settings = carried.Settings
	// These name rows of the plan, which a tie may move. The pins and the deadlines say the same.
	delete(s.Settings, "first-row")
	delete(s.Settings, "promise-row")

	var plan struct {
		Value    json.Number
		Schedule []struct {
			ID     string
			Pinned bool
			plannedJob
		}
	}
	p.post(url+"/api/v1/solve", workbook, &plan)
	s.Value = plan.Value
	for _, job := range plan.Schedule {
		s.Jobs[job.ID] = job.plannedJob
		if job.Pinned {
			s.Pins = append(s.Pins, job.ID)
		}
	}
	return s
}

func (p tab) shownRows() (rows map[int]shownRow) {
	text := evaluateIn[string](p, `JSON.stringify(Object.fromEntries([...document.querySelectorAll("#grid tbody tr")].map((row) => {
		const cells = [...row.querySelectorAll("[class*=own-]")].map((cell) => [cell.className.match(/own-(\d+)/)[1], cell.textContent]);
		const has = (mark) => row.querySelector(".mark." + mark) !== null;
		return [row.dataset.row, { Cells: Object.fromEntries(cells), Done: has("done"), Kept: has("pinned"), Promised: has("promised") }];
	})))`)
	must(p, json.Unmarshal([]byte(text), &rows))
	return rows
}

func (p tab) workbook(fileName string) []byte {
	name := strings.TrimSuffix(fileName, filepath.Ext(fileName)) + "-plan.xlsx"
	content := p.download("Download workbook", name)
	// The next download of that name must not find this one.
	must(p, os.Remove(filepath.Join(p.folder, name)))
	return content
}

func (p tab) post(url string, body []byte, answer any) {
	response, text := ask(p, "POST", url, string(body))
	if response.StatusCode != http.StatusOK {
		p.Fatalf("%s: %s", url, text)
	}
	must(p, json.Unmarshal([]byte(text), answer))
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
