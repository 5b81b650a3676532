package web

import (
	"net/http"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// loadSettings answers with what a settings file or a written workbook holds.
func (s *server) loadSettings(c *call) error {
	sent, err := s.readJobs(c.w, c.r)
	if err != nil {
		return err
	}
	var source plan.Source
	if saved.IsWorkbook(sent.jobs) {
		source, err = plan.WorkbookSource(c.r.Context(), sent.jobs, s.turnMemory)
		if err == nil && source.Settings == nil {
			return notice.New("The workbook has no settings. Use a plan that ksum wrote, or a settings file.")
		}
	} else {
		source, err = plan.FileSource("The settings file", sent.jobs)
	}
	if err != nil {
		return err
	}
	if err := s.takeSettings(c, nil, source); err != nil {
		return err
	}
	settings, isPlan := c.request.Settings(), false
	if saved.IsWorkbook(sent.jobs) {
		// Only reading finds the rows of its pins and promises. What is wrong with the jobs is said when they are planned.
		book, _ := c.request.Read(c.r.Context(), sent.jobs)
		settings, isPlan = book.Settings, column.NewHeader(book.Header).IsPlan()
	}
	writeJSON(c.w, http.StatusOK, struct {
		Settings saved.Settings `json:"settings"`
		IsPlan   bool           `json:"plan,omitempty"`
	}{settings, isPlan})
	return nil
}

// saveSettings answers with the request's settings as a settings file.
func (s *server) saveSettings(c *call) (err error) {
	sent := new(upload)
	if c.r.Method == http.MethodPost {
		if sent, err = s.readUpload(c.w, c.r); err != nil {
			return err
		}
	}
	query, err := settingsOf(c.r, sent)
	if err != nil {
		return err
	}
	if err := s.takeSettings(c, query); err != nil {
		return err
	}
	content, err := c.request.SettingsFile()
	if err != nil {
		return err
	}
	c.w.Header().Set("Content-Type", "application/toml")
	c.w.Header().Set("Content-Disposition", `attachment; filename="shop.toml"`)
	allowTransfer(c.w)
	_, _ = c.w.Write(content) // fails only if the client has gone
	return nil
}
