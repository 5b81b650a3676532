package compat

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var recordFlag = flag.String("record", "", "the folder in testdata to fill with the answers of -binary")

// A release is the name of a folder in testdata.
type release string

func (r release) path(parts ...string) string {
	return filepath.Join("testdata", string(r), filepath.Join(parts...))
}

func (r release) recording() bool { return string(r) == *recordFlag }

func eachRelease(t *testing.T, test func(*testing.T, release)) { eachReleaseWith(t, "input", test) }

// eachReleaseWith is for an archive that only some releases have.
func eachReleaseWith(t *testing.T, file string, test func(*testing.T, release)) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows ignores TZ")
	}
	if *recordFlag != "" && *binaryFlag == "" {
		t.Fatal("-record needs -binary: a release is recorded from its own build")
	}
	t.Parallel()
	paths, err := filepath.Glob(release("*").path(file))
	check(t, err)
	if len(paths) == 0 {
		t.Fatalf("no release has %s", file)
	}
	// A mistyped name would otherwise record nothing, and pass.
	_, err = os.Stat(release(*recordFlag).path())
	check(t, err)
	for _, path := range paths {
		r := release(strings.Split(path, "/")[1])
		if *recordFlag == "" || r.recording() {
			t.Run(string(r), func(t *testing.T) { test(t, r) })
		}
	}
}

// replay goes through an archive in which each name is a case, and its content
// the release's answer. It compares what observe finds with that, or records it.
func (r release) replay(t *testing.T, file string, observe func(t *testing.T, words []string) object) {
	archive, err := txtar.ParseFile(r.path(file))
	check(t, err)
	if len(archive.Files) == 0 {
		t.Fatalf("%s has no cases", file)
	}
	for i, c := range archive.Files {
		t.Run(c.Name, func(t *testing.T) {
			got, err := json.Marshal(observe(t, split(c.Name)))
			check(t, err)
			if r.recording() {
				archive.Files[i].Data = append(got, '\n')
				return
			}
			for _, b := range breaks(parse(t, c.Data), parse(t, got)) {
				t.Error(b)
			}
		})
	}
	if r.recording() && !t.Failed() {
		check(t, os.WriteFile(r.path(file), txtar.Format(archive), 0o666))
	}
}

var word = regexp.MustCompile(`'[^']*'|\S+`)

// split cuts a case into words. Single quotes keep spaces.
func split(line string) []string {
	words := word.FindAllString(line, -1)
	for i, w := range words {
		words[i] = strings.Trim(w, "'")
	}
	return words
}
