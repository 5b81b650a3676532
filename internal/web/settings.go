package web

import (
	"net/http"

	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// loadSettings answers with what a settings file or a written workbook holds.
func (s *server) loadSettings(w http.ResponseWriter, r *http.Request) {
	settings, err := s.settingsIn(w, r)
	if err != nil {
		failCall(w, &call{}, err)
		return
	}
	writeJSON(w, http.StatusOK, map[string]saved.Settings{"settings": settings})
}

func (s *server) settingsIn(w http.ResponseWriter, r *http.Request) (saved.Settings, error) {
	sent, err := s.readUpload(w, r)
	if err != nil {
		return nil, err
	}
	var source plan.Source
	if !saved.IsWorkbook(sent.jobs) {
		source, err = plan.FileSource("The settings file", sent.jobs)
	} else if source, err = plan.WorkbookSource(r.Context(), sent.jobs, s.turnMemory); err == nil && source.Settings == nil {
		err = notice.New("The workbook has no settings. Use a plan that ksum wrote, or a settings file.")
	}
	if err != nil {
		return nil, err
	}
	var settings plan.Settings
	request, err := settings.Recall(settings.Flags(), source)
	if err != nil {
		return nil, err
	}
	return request.Settings(), nil
}

// saveSettings answers with the query as a settings file.
func (s *server) saveSettings(w http.ResponseWriter, r *http.Request) {
	c := &call{}
	var content []byte
	query, err := queryOf(r)
	if err == nil {
		err = s.takeSettings(c, query)
	}
	if err == nil {
		content, err = c.request.SettingsFile()
	}
	if err != nil {
		failCall(w, c, err)
		return
	}
	w.Header().Set("Content-Type", "application/toml")
	w.Header().Set("Content-Disposition", `attachment; filename="shop.toml"`)
	allowTransfer(w)
	_, _ = w.Write(content) // fails only if the client has gone
}
