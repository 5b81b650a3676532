package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// jobsPart names the part of a form that holds the jobs.
const jobsPart = "file"

// editsPart names the part that holds changes to them, as JSON.
const editsPart = "edits"

// settingsPart names the part that holds settings, as JSON. A query has no room for long ones.
const settingsPart = "settings"

// fromPart names the part that holds a known plan's placements, as JSON.
const fromPart = "from"

// pinsPart names the part that holds the placements of steps that are pinned to chosen machines.
const pinsPart = "pins"

// An upload is a request's body: the file of jobs alone, or a form that has second files too.
type upload struct {
	jobs     []byte
	edits    jobfile.Edits
	settings url.Values
	from     []plan.Placement
	pins     []plan.Placement
	seconds  []secondFile
}

// A secondFile is a form's part, whose file name becomes the value of the setting that the part is named for.
type secondFile struct {
	setting, name string
	data          []byte
}

// open finds a second file among those that were sent. It never looks at the disk.
func (u *upload) open(name string) ([]byte, error) {
	for _, file := range u.seconds {
		if file.name == name {
			return file.data, nil
		}
	}
	return nil, fs.ErrNotExist
}

// readJobs is readUpload, for a route that needs a file.
func (s *server) readJobs(w http.ResponseWriter, r *http.Request) (*upload, error) {
	sent, err := s.readUpload(w, r)
	if err == nil && sent.jobs == nil {
		return nil, notice.New("The form has no part called %s. Send the jobs in one: curl -F %[1]s=@jobs.csv.", jobsPart)
	}
	return sent, err
}

func (s *server) readUpload(w http.ResponseWriter, r *http.Request) (*upload, error) {
	// Reading can take about this many times a file's size.
	const growth = 16
	most := min(maxUploadBytes, s.turnMemory/growth)
	tooLarge := notice.New("The file is larger than %.3g MiB, which is the most that this page takes. Use the command ksum solve for it.", float64(most)/(1<<20)).PastLimit()
	if r.ContentLength > most {
		discardUpload(w, r)
		return nil, tooLarge
	}
	controller := http.NewResponseController(w)
	_ = controller.SetReadDeadline(time.Now().Add(transferTime))
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, most))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, tooLarge
	} else if err != nil {
		return nil, notice.New("The file did not arrive whole. Send it again.")
	}
	// A read deadline left in place would cancel the search when it passes.
	_ = controller.SetReadDeadline(time.Time{})
	if kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); strings.HasPrefix(kind, "multipart/") {
		return readForm(multipart.NewReader(bytes.NewReader(data), parameters["boundary"]))
	}
	return &upload{jobs: data}, nil
}

func readForm(form *multipart.Reader) (*upload, error) {
	const mostSeconds = 16
	u := &upload{}
	for {
		var data []byte
		part, err := form.NextPart()
		if err == nil {
			data, err = io.ReadAll(part)
		}
		switch {
		case err == io.EOF:
			return u, nil
		case err != nil:
			return nil, notice.New("The form cannot be read. Send it again, as multipart/form-data.")
		case part.FormName() == jobsPart && u.jobs == nil:
			u.jobs = data
		case part.FormName() == editsPart && !u.edits.Any():
			decoder := json.NewDecoder(bytes.NewReader(data))
			if decoder.DisallowUnknownFields(); decoder.Decode(&u.edits) != nil {
				return nil, notice.New(`The edits cannot be read. Send JSON such as {"cells": {"5": {"2": "new text"}}, "done": [7]}.`)
			}
		case part.FormName() == settingsPart && u.settings == nil:
			if json.Unmarshal(data, &u.settings) != nil {
				return nil, notice.New(`The settings cannot be read. Send JSON such as {"k": ["3"], "hours": ["Mon 8-16", "Tue 8-12"]}.`)
			}
		case part.FormName() == fromPart && u.from == nil:
			if json.Unmarshal(data, &u.from) != nil {
				return nil, notice.New(`The plan to start from cannot be read. Send a result's placements, such as [{"row": 3}, {"row": 2}].`)
			}
		case part.FormName() == pinsPart && u.pins == nil:
			if json.Unmarshal(data, &u.pins) != nil {
				return nil, notice.New(`The pins cannot be read. Send JSON such as [{"row": 3, "step": "10", "machine": "Saw"}].`)
			}
		case slices.Contains(jobfile.FileSettings, part.FormName()) && len(u.seconds) < mostSeconds:
			file := secondFile{part.FormName(), cmp.Or(part.FileName(), part.FormName()), data}
			if _, err := u.open(file.name); err == nil {
				return nil, notice.New("The form has two files called %s. Rename one.", notice.Quote(file.name))
			}
			u.seconds = append(u.seconds, file)
		default:
			return nil, notice.New("The form has a part called %s too many. It takes one called %s, and may have %s.",
				notice.Quote(part.FormName()), jobsPart, notice.List(append([]string{settingsPart, editsPart, fromPart, pinsPart}, jobfile.FileSettings...)))
		}
	}
}

// discardUpload lets a client finish sending, within reason. One that is cut off
// may never read the answer.
func discardUpload(w http.ResponseWriter, r *http.Request) {
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(2 * time.Second))
	_, _ = io.CopyN(io.Discard, r.Body, 4*maxUploadBytes)
}
