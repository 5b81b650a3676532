package web

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/generate"
)

const lemma = "id,p,d\n1,10,7\n2,10,7\n3,9,8\n"

func start(t testing.TB, config Config) (*server, string) {
	s := newServer(config)
	running := httptest.NewServer(s)
	t.Cleanup(running.Close)
	return s, running.URL
}

var roomy = Config{MemoryLimit: 2 << 30}

func hardFile(n int) string {
	var text strings.Builder
	text.WriteString("id,p,d\n")
	for j, job := range generate.Hard(n, 1).Make() {
		fmt.Fprintf(&text, "J%d,%d,%d\n", j+1, job.Duration, job.Due)
	}
	return text.String()
}

// ask sends a request, with headers given as name and value in turn.
func ask(t testing.TB, method, url, body string, headers ...string) (*http.Response, string) {
	request, _ := http.NewRequest(method, url, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Error(err)
		return &http.Response{}, ""
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	return response, string(text)
}

func TestAPI(t *testing.T) {
	_, url := start(t, Config{MemoryLimit: 64 << 20})
	for _, c := range []struct {
		path, body string
		status     int
		want       string
	}{
		{"solve?k=2", lemma, 200, `"value": 33,`},
		{"solve?k=2&first=3&format=csv", lemma, 200, "3,9,8,1,0,9,1,false"},
		{"evaluate?k=2", lemma, 200, `"excess": 1,`},
		{"frontier", lemma, 200, `{"k":2,"value":33,`},
		{"solve?k=0", lemma, 400, `"setting":"k"`},
		{"solve?output=x.csv", lemma, 400, "no setting called"},
		{"frontier?format=xlsx", lemma, 400, `"setting":"format"`},
		{"solve", "Job,Duration,Wanted\nA,1,2", 400, `"columns":["Job","Duration","Wanted"]`},
		{"solve", strings.Repeat("1,1\n", 1<<20), 413, "larger than"},
		{"solve", "p,d\n" + strings.Repeat("1,1\n", 30_000), 413, "at most"},
		{"solve", "id,p,d\nA,1,2\nB,x,2", 400, `"cells":[{"row":3,"column":1,"message":"In row 3, column B`},
		{"plans?skip-bad-rows=true", "id,p,d\nA,1,2\nB,x,2", 200, `"command":"ksum solve jobs.csv --skip-bad-rows"`},
		{"plans/unknown/stop", "", 404, "No such search"},
	} {
		if response, text := ask(t, "POST", url+"/api/v1/"+c.path, c.body); response.StatusCode != c.status || !strings.Contains(text, c.want) {
			t.Errorf("%s: %d %s, want %d with %s", c.path, response.StatusCode, text, c.status, c.want)
		}
	}
}

func TestOtherSitesAreRefused(t *testing.T) {
	_, url := start(t, roomy)
	for _, c := range []struct {
		header, value string
		status        int
	}{
		{"Host", "localhost:1", 200}, {"Host", "[::1]:1", 200}, {"Origin", url, 200},
		{"Host", "elsewhere.example", 403}, {"Host", "localhost.elsewhere.example", 403}, {"Host", "192.0.2.1", 403},
		{"Origin", "http://elsewhere.example", 403}, {"Origin", "null", 403}, {"Origin", "http://127.0.0.1:1", 403},
	} {
		response, _ := ask(t, "POST", url+"/api/v1/solve", lemma, c.header, c.value)
		if response.StatusCode != c.status || !strings.HasPrefix(response.Header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s: %s gives %d, want %d and a policy", c.header, c.value, response.StatusCode, c.status)
		}
	}
}

func TestTheServersTimeLimitHolds(t *testing.T) {
	_, url := start(t, Config{MemoryLimit: 2 << 30, TimeLimit: time.Nanosecond})
	if _, text := ask(t, "POST", url+"/api/v1/solve?time-limit=0", hardFile(300)); !strings.Contains(text, `"status": "feasible"`) {
		t.Errorf("got %.300s", text)
	}
}

// endless starts a search that would take hours.
func endless(t *testing.T, ctx context.Context, url string) (id string, events *bufio.Reader) {
	request, _ := http.NewRequestWithContext(ctx, "POST", url+"/api/v1/plans?algorithm=fixed-k&k=4", strings.NewReader(hardFile(100)))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { response.Body.Close() })
	events = bufio.NewReader(response.Body)
	return nextEvent(t, events, "started").ID, events
}

func nextEvent(t *testing.T, events *bufio.Reader, want string) (e event) {
	line, err := events.ReadBytes('\n')
	if err != nil || json.Unmarshal(line, &e) != nil || e.Event != want {
		t.Fatalf("got %.300s (%v), want the event %s", line, err, want)
	}
	return e
}

func TestAStoppedSearchKeepsItsBestPlan(t *testing.T) {
	_, url := start(t, roomy)
	id, events := endless(t, t.Context(), url)
	ask(t, "POST", url+"/api/v1/plans/"+id+"/stop", "")
	if result := nextEvent(t, events, "result"); !strings.Contains(result.HTML, "not proved optimal") {
		t.Errorf("got %.300s", result.HTML)
	}
	if _, text := ask(t, "GET", url+"/api/v1/plans/"+id+"?format=csv", ""); strings.Count(text, "\n") != 101 {
		t.Errorf("the download is %.300s", text)
	}
}

func TestShutdownSendsTheBestPlan(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	serving, shutDown := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- Serve(serving, listener, roomy) }()
	_, events := endless(t, t.Context(), "http://"+listener.Addr().String())
	shutDown()
	nextEvent(t, events, "result")
	if err := <-ended; err != nil {
		t.Error(err)
	}
}

func TestBusyUntilAClientLeaves(t *testing.T) {
	s, url := start(t, roomy)
	s.patience = 50 * time.Millisecond
	leaving, leave := context.WithCancel(t.Context())
	for range cap(s.turns) {
		endless(t, leaving, url)
	}
	if response, text := ask(t, "POST", url+"/api/v1/solve", lemma); response.StatusCode != 503 || !strings.Contains(text, "busy") {
		t.Errorf("got %d %s", response.StatusCode, text)
	}
	leave()
	for range cap(s.turns) {
		s.turns <- struct{}{} // waits for ever if the work was not cancelled
	}
}

func TestFiftyAtOnce(t *testing.T) {
	_, url := start(t, Config{MemoryLimit: 256 << 20})
	file := hardFile(300)
	var requests sync.WaitGroup
	var want [5]string
	for k := range want {
		_, want[k] = ask(t, "POST", fmt.Sprintf("%s/api/v1/solve?k=%d0", url, k+1), file)
	}
	for i := range 50 {
		requests.Go(func() {
			response, text := ask(t, "POST", fmt.Sprintf("%s/api/v1/solve?k=%d0", url, i%5+1), file)
			if right := text == want[i%5] && strings.Contains(text, `"optimal"`); !right && (response.StatusCode != 503 || !strings.Contains(text, "busy")) {
				t.Errorf("request %d: %d %.200s", i, response.StatusCode, text)
			}
		})
	}
	requests.Wait()
}

func TestOnlyTheLatestPlansAreKept(t *testing.T) {
	_, url := start(t, roomy)
	var ids []string
	for range maxKeptPlans + 1 {
		_, text := ask(t, "POST", url+"/api/v1/plans", lemma)
		ids = append(ids, nextEvent(t, bufio.NewReader(strings.NewReader(text)), "started").ID)
	}
	for i, want := range []int{404, 200} {
		if response, _ := ask(t, "GET", url+"/api/v1/plans/"+ids[i], ""); response.StatusCode != want {
			t.Errorf("plan %d gives %d, want %d", i, response.StatusCode, want)
		}
	}
}

// Embedding cannot reach outside the package, so the page has a copy.
func TestThePagesExampleIsTheDocumentedOne(t *testing.T) {
	embedded, _ := static.ReadFile("static/orders.csv")
	if documented, err := os.ReadFile("../../examples/orders.csv"); err != nil || !bytes.Equal(embedded, documented) {
		t.Errorf("static/orders.csv differs from examples/orders.csv (%v)", err)
	}
}
