package compat

import (
	"net/http"
	"os"
	"path/filepath"
	"testing"
)

// TestSettingsFiles opens stored settings files. The route shows each setting,
// and the plan that they still mean the same.
func TestSettingsFiles(t *testing.T) {
	eachReleaseWith(t, "settings.txtar", func(t *testing.T, r release) {
		s := r.serve(t)
		r.replay(t, "settings.txtar", func(t *testing.T, words []string) object {
			file, input, flags := filepath.Join("..", "settings", words[0]), words[1], words[2:]
			// No settings file has a start, and without one the plan would begin now.
			solve := []string{"solve", input, "--format", "json"}
			if len(flags) > 1 && flags[0] == "--start" {
				solve = append(solve, flags[:2]...)
			}
			open := func() object { return r.succeed(t, solve, []string{"--settings", file}) }
			if r.recording() {
				solved := r.succeed(t, solve, flags, []string{"--save-settings", file})
				// Record only what the release itself reads back whole.
				for _, b := range breaks(solved, open()) {
					t.Error(b)
				}
			}
			return object{"settings": r.settingsIn(t, s, file), "solved": open()}
		})
	})
}

// settingsIn asks the server what a settings file or a workbook holds.
func (r release) settingsIn(t *testing.T, s *server, file string) any {
	content, err := os.ReadFile(r.path("input", file))
	check(t, err)
	found := s.read(t, s.send(t, "POST", "/api/v1/settings", content), nil)
	if found["status"] != http.StatusOK {
		t.Fatalf("%s is refused: %v", file, found)
	}
	return found["json"].(object)["settings"]
}
