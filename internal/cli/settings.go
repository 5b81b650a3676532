package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// settingsFiles are where a session's settings are read from and saved to, if anywhere.
type settingsFiles struct{ from, to string }

func (s *settingsFiles) bind(f *pflag.FlagSet) {
	f.StringVar(&s.from, "settings", "", "take settings from this `file`, such as shop.toml; flags win")
	f.StringVar(&s.to, "save-settings", "", "save the settings to this `file`, except those of one day, such as the start, pins and promises")
}

// settingsFile reads the file of --settings, if there is one.
func (s *session) settingsFile() (plan.Source, error) {
	name := s.settingsFiles.from
	if name == "" {
		return plan.Source{}, nil
	}
	data, err := s.openSecond(name)
	if errors.Is(err, fs.ErrNotExist) {
		return plan.Source{}, readError(name, err)
	} else if err != nil {
		return plan.Source{}, err
	}
	return plan.FileSource(name, data)
}

// saveSettings writes the file of --save-settings, over nothing but other settings.
func (s *session) saveSettings(request *plan.Request) error {
	path := s.settingsFiles.to
	if path == "" {
		return nil
	}
	own, _ := filepath.Abs(path)
	if result, _ := filepath.Abs(s.output.path); path == "-" || own == result {
		return usageError("The settings need a file of their own. Give --save-settings another name.")
	}
	if info, err := os.Stat(path); err == nil && info.Size() > 0 && info.Mode().IsRegular() && !isStream(path) {
		data, err := os.ReadFile(path)
		if err == nil {
			_, err = saved.ReadTOML(data)
		}
		if err != nil {
			return notice.New("%s is no settings file that this ksum reads, so it was left as it is.", notice.Plain(path)).Use("save-settings", "with another name")
		}
	}
	content, err := request.SettingsFile()
	if err != nil {
		return err
	}
	err = (&output{path: path}).write(func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
	if err == nil {
		fmt.Fprintf(os.Stderr, "Saved the settings to %s.\n", notice.Plain(path))
	}
	return err
}
