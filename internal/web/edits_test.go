package web

import (
	"bufio"
	"net/http"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// askEdited sends jobs with edits, as the page does.
func askEdited(t *testing.T, url, jobs, edits string) string {
	return askForm(t, url, [2]string{jobsPart, jobs}, [2]string{editsPart, edits})
}

// askForm sends some parts, each with its name and its text.
func askForm(t testing.TB, url string, parts ...[2]string) string {
	var form strings.Builder
	for _, part := range parts {
		form.WriteString("--part\r\nContent-Disposition: form-data; name=" + part[0] + "\r\n\r\n" + part[1] + "\r\n")
	}
	_, text := ask(t, "POST", url, form.String()+"--part--\r\n", "Content-Type", "multipart/form-data; boundary=part")
	return text
}

func TestEditsPinsAndPromisesActOnRows(t *testing.T) {
	_, url := start(t, roomy)
	const twins = "id,p,d\nA,4,4\n\nA,2,3\nB,1,1\n" // in the rows 2, 4 and 5
	for _, c := range []struct{ name, query, jobs, edits, want string }{
		{"a pin", "first-row=4,2", twins, `{}`, "A,2,3,1,0,2,-1,true,1,\nA,4,4,2,2,6,2,true,2,\nB,1,1,3"},
		{"a promise", "promise-row=2", twins, `{}`, "A,4,4,1,0,4,0"},
		{"a changed cell", "", twins, `{"cells":{"4":{"1":"9"}}}`, "A,4,4,2,1,5,1,true\nA,9,3,3"},
		{"an added row", "", twins, `{"cells":{"6":{"0":"=C","1":"1","2":"0"}}}`, "'=C,1,0,"},
		{"a done row", "", twins, `{"done":[4]}`, "B,1,1,1,0,1,0,true\nA,4,4,2,1,5,1,true\n"},
		{"a bad cell in a done row", "", "id,p,d\nA,x,1\nB,1,1\n", `{"done":[2]}`, "B,1,1,1"},
		{"a total that no longer adds up", "format=json", "id,p,d\nA,1,1\nB,2,1\n,3,\n", `{"cells":{"2":{"1":"5"}}}`, "Left out 1 as a total"},
		{"a decimal point among thousands", "format=json", "id;p;d\nA;900;0\nB;2.400;0\n", `{"cells":{"4":{"0":"C","1":"1.5","2":"0"}}}`, `"duration":2400`},
		{"a bad added cell", "", twins, `{"cells":{"6":{"1":"x","2":"0"}}}`, `"cells":[{"row":6,"column":1,"message":"In the added row 6`},
		{"the header", "", twins, `{"cells":{"1":{"0":"x"}}}`, "not a row under the header"},
		{"a column too many", "", twins, `{"cells":{"2":{"3":"x"}}}`, "a column that the file does not have"},
		{"all done", "", twins, `{"done":[2,4,5]}`, "Every job is marked as done"},
		{"unknown edits", "", twins, `{"rows":[]}`, "The edits cannot be read"},
		{"a row past the last", "first-row=2-6", twins, `{}`, "The last is row 5."},
		{"a pin that is left out", "first-row=5&where=id=A&format=json", twins, `{}`, "not among the jobs that were planned: row 5."},
	} {
		if got := askEdited(t, url+"/api/v1/solve?k=all&objective=tardiness&format=csv&"+c.query, c.jobs, c.edits); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestATypedTimeLeavesTheOtherDatesWholeDays(t *testing.T) {
	_, url := start(t, roomy)
	book := excelize.NewFile()
	withTime, _ := book.NewStyle(&excelize.Style{NumFmt: 22})
	const firstOfMarch = 46447
	for cell, row := range map[string][]any{"A1": {"id", "hours", "due"}, "A2": {"A", 1, firstOfMarch}, "A3": {"B", 1, firstOfMarch}} {
		book.SetSheetRow("Sheet1", cell, &row)
	}
	book.SetCellStyle("Sheet1", "C2", "C3", withTime)
	jobs, _ := book.WriteToBuffer()
	got := askEdited(t, url+"/api/v1/solve?start=2027-03-01&timezone=UTC", jobs.String(), `{"cells":{"2":{"2":"2027-03-01 14:00"}}}`)
	if !strings.Contains(got, `"due":"2027-03-01T14:00:00Z"`) || !strings.Contains(got, `"due":"2027-03-02T00:00:00Z"`) {
		t.Errorf("got %s", got)
	}
}

func TestAWorkbookReopensWithoutItsDonePredecessor(t *testing.T) {
	_, url := start(t, roomy)
	solve := url + "/api/v1/solve?k=all&objective=tardiness&after-column=After&format=xlsx"
	for query, jobs := range map[string]string{
		"":                "id,p,d,After\nA,1,9,\nB,2,1,\"A,C\"\nC,3,9,\n",
		"&id-column=none": "id,p,d,After\nA,1,9,\nB,2,1,\"1,3\"\nC,3,9,\n",
	} {
		// B still waits for C, and so ends at 5.
		expect(t, "POST", url+"/api/v1/solve", askEdited(t, solve+query, jobs, `{"done":[2]}`), http.StatusOK, `"value": 4,`)
	}
}

func TestWhatAPinCosts(t *testing.T) {
	_, url := start(t, roomy)
	planOf := func(query string) string {
		_, text := ask(t, "POST", url+"/api/v1/plans?objective=tardiness&"+query, "id,p,d\nA,4,9\nB,2,1\n")
		return nextEvent(t, bufio.NewReader(strings.NewReader(text)), "started").ID
	}
	against := url + "/api/v1/plans/" + planOf("k=1&first-row=2") + "/against/"
	expect(t, "GET", against+planOf("k=1"), "", http.StatusOK, "Your choices add 4 to the worst delay, against the best plan. ")
	expect(t, "GET", against+planOf("k=2"), "", http.StatusBadRequest, "cannot be compared")
	expect(t, "GET", against+"gone", "", http.StatusNotFound, "no longer kept")
}
