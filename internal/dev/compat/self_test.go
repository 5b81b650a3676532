package compat

import "testing"

func TestComparison(t *testing.T) {
	const (
		ab = `"schedule":[{"id":"A","start":0,"due":5},{"id":"B","start":2,"due":null}]`
		ba = `"schedule":[{"id":"B","start":0,"due":null},{"id":"A","start":3,"due":5}]`
	)
	for _, c := range []struct {
		name, old, now string
		broken         bool
	}{
		{"new field", `"k":1`, `"k":1,"n":2`, false},
		{"same number", `"value":1.50`, `"value":1.5`, false},
		{"reworded notice", `"notices":["a"]`, `"notices":["b","c"]`, false},
		{"reworded error", `"error":{"message":"a"}`, `"error":{"message":"b"}`, false},
		{"tied order", ab + `,"late_jobs":1`, ba + `,"late_jobs":2`, false},
		{"tied best order", `"best_value":1,"compared":[{"order":"best","late_jobs":1}]`, `"best_value":1,"compared":[{"order":"best","late_jobs":2}]`, false},
		{"shared id", `"schedule":[{"id":"A","due":1},{"id":"A","due":2}]`, `"schedule":[{"id":"A","due":2},{"id":"A","due":1}]`, false},
		{"other choices", `"choices":[{"last_k":2}]`, `"choices":[{"last_k":1},{"last_k":2}]`, false},
		{"tied changeover", `"schedule":[{"id":"A","changeover":0}]`, `"schedule":[{"id":"A","changeover":2}]`, false},
		{"reworded sentences", `"sentences":["a"]`, `"sentences":["b","c"]`, false},
		{"reworded bad cell", `"cells":[{"row":2,"message":"a"}]`, `"cells":[{"row":2,"message":"b"}]`, false},
		{"reworded fix", `"fixes":{"by":{"label":"a"}}`, `"fixes":{"by":{"label":"b"}}`, false},
		{"later settings file", `"toml":{"version":1}`, `"toml":{"version":2}`, false},

		{"renamed field", `"gap":0`, `"Gap":0`, true},
		{"lost null", `"due":null`, ``, true},
		{"changed value", `"value":9007199254740992`, `"value":9007199254740993`, true},
		{"changed type", `"late_jobs":1`, `"late_jobs":"1"`, true},
		{"changed type of notice", `"notices":["a"]`, `"notices":[{"message":"a"}]`, true},
		{"changed setting", `"error":{"setting":"k"}`, `"error":{"setting":"n"}`, true},
		{"lost job", ab, `"schedule":[{"id":"A","start":0,"due":5}]`, true},
		{"changed id", `"schedule":[{"id":"007"}]`, `"schedule":[{"id":"7"}]`, true},
		{"changed due", `"schedule":[{"id":"A","due":5}]`, `"schedule":[{"id":"A","due":6}]`, true},
		{"moved pinned job", `"schedule":[{"id":"A","start":0,"pinned":true}]`, `"schedule":[{"id":"A","start":2,"pinned":true}]`, true},
		{"reordered evaluation", `"best_value":1,` + ab, `"best_value":1,` + ba, true},
		{"changed score of the file", `"compared":[{"order":"file","late_jobs":1}]`, `"compared":[{"order":"file","late_jobs":2}]`, true},
		{"changed cell", `"csv":[{"position":"1","tail":"true"}]`, `"csv":[{"position":"1","tail":"yes"}]`, true},
		{"lost field of a choice", `"choices":[{"last_k":2}]`, `"choices":[{}]`, true},
		{"no choices", `"choices":[{"last_k":2}]`, `"choices":[]`, true},
		{"evaluated changeover", `"best_value":1,"schedule":[{"changeover":0}]`, `"best_value":1,"schedule":[{"changeover":2}]`, true},
		{"no sentences", `"sentences":["a"]`, `"sentences":[]`, true},
		{"moved bad cell", `"cells":[{"row":2,"message":"a"}]`, `"cells":[{"row":3,"message":"a"}]`, true},
		{"changed fix", `"fixes":{"by":{"settings":{"by":"a"}}}`, `"fixes":{"by":{"settings":{"by":"b"}}}`, true},
		{"changed saved setting", `"toml":{"k":"1"}`, `"toml":{"k":"2"}`, true},
	} {
		wrap := func(fields string) any { return parse(t, []byte(`{"json":{`+fields+`}}`)) }
		if found := breaks(wrap(c.old), wrap(c.now)); len(found) > 0 != c.broken {
			t.Errorf("%s: found %q", c.name, found)
		}
	}
}

func TestDefaultInAnyLayout(t *testing.T) {
	for help, want := range map[string]string{
		`  --limit time   stop after this time (default "60s")`:          "60s",
		"--limit\n\tstop after\n\tthis time\n\t(default:\n\t60s)":        "60s",
		"--limit time  stop after this time\n--seed  a seed (default 1)": "",
	} {
		if got := defaultOf("stop after this `time`", help); got != want {
			t.Errorf("%q: got %q, want %q", help, got, want)
		}
	}
}
