package web

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func TestSettingsComeInAForm(t *testing.T) {
	_, url := start(t, roomy)
	for _, c := range []struct {
		route  string
		parts  []string
		status int
		want   string
	}{
		{"solve", []string{"file", lemma, "settings", `{"k":["2"],"skip-bad-rows":[""]}`}, 200, `"value": 33,`},
		{"solve?k=1", []string{"file", lemma, "settings", `{"k":["2"]}`}, 200, `"value": 21,`},
		{"why", []string{"file", lemma, "settings", `{"row":["3"]}`}, 200, `"row": 3,`},
		{"solve", []string{"file", lemma, "settings", `{"k":2}`}, 400, "The settings cannot be read"},
		{"solve", []string{"settings", `{}`}, 400, "no part called file"},
		{"settings/file", []string{"settings", `{"k":["2"]}`}, 200, "k = '2'"},
	} {
		body, kind := formOf("", c.parts...)
		response, text := ask(t, "POST", url+"/api/v1/"+c.route, body, "Content-Type", kind)
		if response.StatusCode != c.status || !strings.Contains(text, c.want) {
			t.Errorf("%s with %q: got %d, %.300s", c.route, c.parts, response.StatusCode, text)
		}
	}
}

// The server answers a stalled upload only if it stopped reading. At the end of its patience it would just close.
func TestShutdownDoesNotWaitForSilentClients(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	done := make(chan error)
	go func() { done <- Serve(ctx, listener, roomy) }()
	var last net.Conn
	for _, sent := range []string{"", "GET / HT", "POST /api/v1/solve HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 99\r\n\r\n"} {
		if last, err = net.DialTimeout("tcp", listener.Addr().String(), time.Minute); err != nil {
			t.Fatal(err)
		}
		defer last.Close()
		fmt.Fprint(last, sent)
	}
	if _, err := io.ReadFull(last, make([]byte, len("HTTP/1.1 100 Continue"))); err != nil {
		t.Fatal(err)
	}
	interrupt()
	answer, _ := io.ReadAll(last)
	if err := <-done; err != nil || !strings.Contains(string(answer), "did not arrive whole") {
		t.Errorf("got %v, and the answer %q", err, answer)
	}
}

func TestWrittenPlansInABrowser(t *testing.T) {
	p := openPage(t)
	_, url := start(t, roomy)
	const cases = "../cli/testdata/faults/written/"
	read := func(name string) string {
		data, err := os.ReadFile(cases + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	body, kind := formOf(".ics", "file", "Job,Hours,Due\nA,1,2027-03-02\nB,2,2027-03-03\n", "closed", read("breaks.ics"))
	response, workbook := ask(t, "POST", url+"/api/v1/solve?format=xlsx&start=2027-03-01&skip-bad-rows=true", body, "Content-Type", kind)
	if response.StatusCode != http.StatusOK {
		t.Fatal(workbook)
	}
	p.upload("breaks.xlsx", workbook)
	p.await("#verdict", "All 2 jobs are on time")
	if settings := p.download("Save settings", "shop.toml"); len(settings) < 60_000 {
		t.Errorf("the settings are %s", settings)
	}
	p.set("skip-bad-rows", "")
	p.await("#command", "--skip-bad-rows=''")

	p.upload("flat.fods", read("plan-as-flat.fods"))
	p.await("#verdict", "2 of 4 jobs are late")

	p.upload("deleted.xlsx", read("promise-row-deleted.xlsx"))
	p.await(inRow(2, "more"), "Promised")

	doubtful, err := excelize.OpenFile(cases + "promise-row-deleted.xlsx")
	if err != nil || doubtful.DuplicateRow("Plan", 2) != nil {
		t.Fatal("cannot change the workbook", err)
	}
	copied, _ := doubtful.WriteToBuffer()
	p.upload("copied.xlsx", copied.String())
	p.await("#reason", "not clear which jobs are meant")
	p.press("#remedies button", "Plan without the file")
	p.await("#verdict", "of 4 jobs")

	p.upload("marked.csv", "id,p,d,plan_pin,plan_promise\nA,1,50,,yes\nB,2,40,2,\nC,3,60,1,\n")
	p.await("#release", "Drop 2 pins")
	p.press("#release button", "Drop 1 promise")
	p.settle()
	if order := fmt.Sprint(p.order()); order != "[4 3 2]" || strings.Contains(p.text("#grid"), "Promised") {
		t.Errorf("the order is %s, or the promise came back", order)
	}
}
