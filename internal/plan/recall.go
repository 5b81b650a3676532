package plan

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

var (
	// dailySettings belong to one day's plan, so a settings file has none.
	dailySettings = []string{"start", "first", "first-row", "promise", "promise-row", "current-family", "previous", "freeze", "forget"}
	// computerSettings belong to one computer, so they are never saved.
	computerSettings = []string{"memory-limit", "threads"}
	// Of rivals only one may be given, so each displaces the others.
	rivals = append(jobfile.ShopRivals(), [][]string{{"changeover", "changeover-column", "changeovers"}, {"duration-column", "rate", "rate-column"}, {"due-column", "delivery-column"}}...)
)

// Flags is a set of all the flags that can be saved, bound to the settings.
func (s *Settings) Flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	for _, bind := range []func(*pflag.FlagSet){s.BindK, s.BindProblem, s.BindPrevious, s.BindRules, s.BindShop, s.BindFile, s.BindCalendar, s.BindAlgorithm, s.BindLimits} {
		bind(flags)
	}
	AllowEmpty(flags)
	return flags
}

// A Source is saved settings, with where they are from.
type Source struct {
	saved.Settings
	Name string

	file     *table.File // nil unless it is a workbook
	workbook saved.Workbook
	previous *jobfile.Written // nil unless it is a previous plan
}

// FileSource reads a settings file.
func FileSource(name string, data []byte) (Source, error) {
	s := Source{Name: name}
	var err error
	if s.Settings, err = saved.ReadTOML(data); err != nil {
		return s, s.blame(err)
	}
	for _, name := range dailySettings {
		if s.Settings[name] != nil {
			return s, s.blame(notice.New("The setting %s belongs to one day, and not to the shop. Take it out.", notice.Quote(name)).Use(name, "for it"))
		}
	}
	return s, s.checkNames()
}

// WorkbookSource reads the settings that a file of jobs carries. They are nil unless it is a
// written workbook. A request that recalls the source reads the jobs without opening the file again.
func WorkbookSource(ctx context.Context, data []byte, memoryLimit int64) (s Source, err error) {
	if !saved.IsWorkbook(data) {
		return s, nil
	}
	file, err := table.Open(ctx, data, table.Options{MemoryLimit: memoryLimit})
	if err != nil && !saved.IsZipped(data) { // it may need a setting, such as its encoding
		return s, nil
	} else if err != nil {
		return s, err
	}
	if s.workbook, err = saved.ReadWorkbook(file, vocabulary()); err != nil {
		return s, err
	}
	s.file, s.Settings, s.Name = file, s.workbook.Settings, "The sheet "+notice.Quote(s.workbook.Sheet)
	return s, s.checkNames()
}

func (s Source) blame(err error) error {
	n, ok := errors.AsType[*notice.Notice](err)
	if !ok {
		return err
	}
	blamed, name := *n, notice.Plain(s.Name)
	if n.Usage && n.Flag != "" {
		name += ", " + n.Flag
	}
	blamed.Text, blamed.Usage = name+": "+n.Text, false
	return &blamed
}

func (s Source) checkNames() error {
	flags := new(Settings).Flags()
	for _, name := range slices.Sorted(maps.Keys(s.Settings)) {
		f := flags.Lookup(name)
		if f == nil || slices.Contains(computerSettings, name) {
			if nearest := NearestFlag(flags, name); f == nil && nearest != "" {
				return s.blame(notice.New("There is no setting called %s. Did you mean %s?", notice.Quote(name), nearest))
			}
			return s.blame(notice.New("%s is no setting that can be saved. Take it out.", notice.Quote(name)))
		}
		if _, repeats := f.Value.(pflag.SliceValue); !repeats && len(s.Settings[name]) > 1 {
			return s.blame(notice.New("The setting %s has several values. Keep one.", notice.Quote(name)))
		}
	}
	return nil
}

// NearestFlag is the flag that a mistyped name most likely means, or empty.
func NearestFlag(flags *pflag.FlagSet, typed string) string {
	var names []string
	flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return notice.Nearest(typed, names)
}

// given lists the settings among the flags that the user set.
func given(flags *pflag.FlagSet) saved.Settings {
	settings, known := saved.Settings{}, new(Settings).Flags()
	flags.VisitAll(func(f *pflag.Flag) {
		if !f.Changed || known.Lookup(f.Name) == nil {
			return
		}
		if settings[f.Name] = []string{f.Value.String()}; f.Value.Type() == "stringArray" {
			settings[f.Name] = f.Value.(pflag.SliceValue).GetSlice()
		}
	})
	return settings.Without(computerSettings...)
}

// displaces reports whether the settings leave no room for a saved one.
func displaces(settings saved.Settings, name string) bool {
	_, has := settings[name]
	for _, group := range rivals {
		has = has || slices.Contains(group, name) && slices.ContainsFunc(group, func(rival string) bool { return cmp.Or(settings[rival]...) != "" })
	}
	return has
}

// CheckAlone is Request, less the checks whose answer a saved setting may change.
func (s Settings) CheckAlone() (*Request, error) {
	s.File.Start, s.File.Closed, s.File.Hours = "", nil, nil // they are read in the order of --date-order
	s.File.Where, s.File.FirstWhere, s.File.UnitOf = withoutEmpty(s.File.Where), withoutEmpty(s.File.FirstWhere), withoutEmpty(s.File.UnitOf)
	return s.Request()
}

func withoutEmpty(values []string) []string {
	return slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == "" })
}

// Recall is Request, with what the flags leave open taken from the sources, of
// which the first wins. The flags are those that are bound to the settings.
func (s *Settings) Recall(flags *pflag.FlagSet, sources ...Source) (*Request, error) {
	givenFlags := given(flags)
	settings, origins := maps.Clone(givenFlags), map[string]Source{}
	var recalled jobfile.Recalled
	taken := saved.Settings{}
	for _, source := range sources {
		stronger := maps.Clone(settings)
		if source.previous != nil {
			recalled.Previous = source.previous
			if recalled.Workbook.Settings != nil || s.File.Forgets(jobfile.ForgetSettings) { // a written plan has all its own
				continue
			}
		} else if source.file != nil {
			recalled.File, recalled.Workbook = source.file, source.workbook
		}
		isWorkbook := source.file != nil
		for name, value := range source.All() {
			if displaces(stronger, name) || slices.Contains(jobfile.RowSettings, name) {
				continue
			}
			if isWorkbook && jobfile.NamesFile(name, value, source.file.Names) {
				return nil, source.blame(notice.New("%s is no sheet of the workbook, whose settings may not name a file.", notice.Quote(value)).UseTo("read that file", name, "NAME"))
			}
			settings[name], origins[name] = source.Settings[name], source
			if flags.Lookup(name) == nil { // such as k, for a frontier
				continue
			}
			if flags.Set(name, value) != nil {
				return nil, source.blame(notice.Setting(name, value, "a value of this setting"))
			}
			if source.previous != nil {
				source.previous.Taken[name] = settings[name]
			} else if isWorkbook {
				taken[name] = settings[name]
			}
		}
	}
	dropEmpty(settings, flags)
	r, err := s.Request()
	if n, ok := errors.AsType[*notice.Notice](err); ok && origins[n.Flag].Settings != nil {
		return nil, origins[n.Flag].blame(n)
	} else if err != nil {
		return nil, err
	}
	recalled.Given, recalled.InForce = givenFlags, settings
	r.recalled, r.taken = recalled, taken
	return r, nil
}

// dropEmpty forgets the empty values, which serve only to switch a saved setting off.
func dropEmpty(settings saved.Settings, flags *pflag.FlagSet) {
	for name, values := range settings {
		values = withoutEmpty(values)
		if settings[name] = values; len(values) == 0 {
			delete(settings, name)
		}
		if f := flags.Lookup(name); f != nil && f.Value.Type() == "stringArray" {
			_ = f.Value.(pflag.SliceValue).Replace(values) // strings cannot fail
		}
	}
}

// Settings are those in force, from the flags and the sources.
func (r *Request) Settings() saved.Settings { return r.recalled.InForce }

// SettingsFile is the settings in force that outlast the day, as TOML.
func (r *Request) SettingsFile() ([]byte, error) {
	return r.Settings().Without(dailySettings...).TOML()
}

// Read reads the file of jobs that the request has recalled its settings from, if any.
func (r *Request) Read(ctx context.Context, data []byte) (*jobfile.Book, error) {
	book, err := jobfile.ReadRecalled(ctx, data, r.File, r.recalled)
	r.recalled.File = nil // its sheets would take memory from the search
	book.Notices = slices.Concat(r.recalled.Workbook.Notices, book.Notices)
	if len(r.taken) > 0 {
		n := notice.New("The workbook is a written plan, and was reopened with its settings: %v.", r.taken)
		n.Hint = "A flag replaces a setting, and an empty value switches it off."
		book.Notices = slices.Insert(book.Notices, 0, n)
	}
	if r.recalled.Previous != nil {
		err = r.follow(ctx, book, err)
	}
	return book, err
}
