package plan

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/jobfile/previous"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// PreviousSource opens the plan that --previous names, if any. It is the weakest of
// a request's sources, and gives none of the settings that belong to one day.
func PreviousSource(ctx context.Context, name string, open source.Fetch, memoryLimit int64) (s Source, err error) {
	if name == "" {
		return s, nil
	}
	data, err := open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return s, notice.New("No file called %s was found.", notice.Quote(name)).Use("previous", "with a plan that was written as XLSX or CSV")
	} else if err != nil {
		return s, err
	}
	s, err = WorkbookSource(ctx, data, memoryLimit)
	if err == nil && s.file == nil {
		s.file, err = table.Open(ctx, data, table.Options{MemoryLimit: memoryLimit})
	}
	s.previous = &jobfile.Written{Name: name, File: s.file, Workbook: s.workbook, Taken: saved.Settings{}}
	if err == nil {
		s.previous.Plan, err = previous.Read(s.file)
	}
	s.Name, s.Settings = name, s.Without(dailySettings...)
	return s, source.BlameFile("previous", name, err)
}

// follow finishes the reading of a book that has a previous plan. failure is why that stopped, or nil.
func (r *Request) follow(ctx context.Context, book *jobfile.Book, failure error) error {
	written := r.recalled.Previous
	r.recalled.Previous, r.File.Edits = nil, book.Edits // its sheets would take memory from the search
	if failure != nil {
		return blameCarried(failure, book, written)
	}
	if len(written.Taken) > 0 {
		n := notice.New("These settings are from the previous plan: %v.", written.Taken)
		n.Hint = "A flag replaces a setting, and an empty value switches it off."
		book.Notices = slices.Insert(book.Notices, 0, n)
	}
	if written.Workbook.Settings == nil {
		book.Notices = append(book.Notices, notice.New("The previous plan has no settings to pass on. A plan that is written as XLSX keeps them."))
	}
	var kept []Placement
	for _, e := range book.Previous.Steps {
		if e.IsOpen && e.Now.Machine >= 0 {
			kept = append(kept, placementOf(book, e))
		}
	}
	r.settle(ctx, book, kept)
	if r.From == nil && !r.File.Forgets(jobfile.ForgetOrder) {
		r.From, r.repeats = kept, r.hasSettingsOf(written)
	}
	return nil
}

func placementOf(book *jobfile.Book, e jobfile.Earlier) Placement {
	place := Placement{Row: book.RowOf(e.Now), Step: book.StepName(e.Now)}
	if book.Shop != nil {
		place.Machine = e.Machine
	}
	return place
}

// blameCarried says where a cause of failure is from, if the user did not give it today.
func blameCarried(err error, book *jobfile.Book, written *jobfile.Written) error {
	n, ok := errors.AsType[*notice.Notice](err)
	if !ok {
		return err
	}
	blamed := *n
	isCarried := func(c notice.Cell) bool {
		_, found := book.Previous.Edits.Cells[c.Row]
		return found
	}
	isJoined := func(name string) bool { return strings.HasSuffix(name, column.JoinedSuffix) }
	switch {
	case slices.ContainsFunc(written.Plan.Header.Names, isJoined) && !slices.ContainsFunc(book.Header, isJoined):
		blamed.Text += " The previous plan had columns from a second file, which it does not keep."
		blamed.UseTo("join that again", "join", "FILE")
	case written.Taken[n.Flag] != nil:
		blamed.Text += " The setting " + n.Flag + " is from the previous plan, and an empty value switches it off."
	case slices.ContainsFunc(n.Cells, isCarried):
		blamed.Hint += " The previous plan has added or edited that row. To plan without its edits, use --forget edits."
	}
	return &blamed
}

// hasSettingsOf reports whether the request asks for the same as a previous plan did. A CSV file does not say.
func (r *Request) hasSettingsOf(written *jobfile.Written) bool {
	if written.Workbook.Settings == nil {
		return true
	}
	aside := slices.Concat(dailySettings, jobfile.FileSettings, jobfile.FormSettings, []string{"where", "first-where", "time-limit"})
	return maps.EqualFunc(r.Settings().Without(aside...), written.Workbook.Settings.Without(aside...), slices.Equal)
}

// carriedNotices name the promises and pins that a book still has from its previous plan.
func carriedNotices(book *jobfile.Book) (notices []*notice.Notice) {
	if book.Previous == nil {
		return nil
	}
	var promised, pinned []string
	for _, promise := range book.Previous.Promises {
		promised = append(promised, book.JobAt(promise.Place).ID)
	}
	for _, t := range book.Holds.Pinned {
		pinned = append(pinned, book.Label(t))
	}
	if promised != nil {
		notices = append(notices, notice.New("Promised, as in the previous plan: %s.", notice.List(promised)).UseTo("plan without that", "forget", jobfile.ForgetPromises))
	}
	if pinned != nil {
		notices = append(notices, notice.New("Pinned, as in the previous plan: %s.", notice.List(pinned)).UseTo("plan without that", "forget", jobfile.ForgetPins))
	}
	return notices
}
