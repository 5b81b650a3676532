package cli

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"syscall"
)

var (
	errReadOnly = errors.New("it is read-only")
	errStopped  = errors.New("ksum was stopped")
)

// mostLinks is as many as the system itself follows.
const mostLinks = 40

// descriptorFolder holds a name for each open file, as /dev/fd/3.
var descriptorFolder = regexp.MustCompile(`^(/dev|/proc/\d+(/task/\d+)?)/fd$`)

// A target is what the name given to -o stands for.
type target struct {
	path     string      // with links followed
	existing fs.FileInfo // or nil
	// A stream is written through, and never replaced: a device, a pipe, or a file
	// that the shell opened, perhaps to append to.
	stream   bool
	standard *os.File // if it is standard output or error
}

func isStream(path string) bool {
	t, err := findTarget(path)
	return err == nil && t.stream
}

func findTarget(path string) (t target, err error) {
	if t.existing, err = os.Stat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return t, err
	}
	if t.path = path; t.existing != nil {
		if t.existing.IsDir() {
			return t, errors.New("it is a folder")
		}
		for _, standard := range []*os.File{os.Stdout, os.Stderr} {
			if info, err := standard.Stat(); err == nil && os.SameFile(info, t.existing) {
				t.standard = cmp.Or(t.standard, standard)
			}
		}
		t.stream = t.standard != nil || !t.existing.Mode().IsRegular()
	}
	// Links are followed one by one, since the last may lead to no file yet.
	for i := 0; i < mostLinks && !t.stream; i++ {
		folder, name := filepath.Split(t.path)
		if folder, err = filepath.EvalSymlinks(cmp.Or(folder, ".")); err != nil {
			return t, err
		}
		t.path, t.stream = filepath.Join(folder, name), descriptorFolder.MatchString(folder)
		next, err := os.Readlink(t.path)
		if err != nil || t.stream {
			break
		}
		if t.path = next; !filepath.IsAbs(next) {
			t.path = folder + string(filepath.Separator) + next
		}
	}
	return t, nil
}

// check tries all that writing needs, and changes nothing.
func (t target) check() error {
	if t.stream { // opening a pipe would wait for its reader, and closing it would end that
		return nil
	}
	return t.withDraft(func(*os.File, <-chan os.Signal) error { return nil })
}

func (t target) write(content func(io.Writer) error) error {
	switch {
	case t.standard != nil:
		return content(t.standard)
	case t.stream:
		file, err := os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return cmp.Or(content(file), file.Close())
	}
	return t.withDraft(func(draft *os.File, stop <-chan os.Signal) error {
		done := make(chan error, 1)
		go func() { done <- content(draft) }()
		select {
		case <-stop:
			return errStopped
		case err := <-done:
			if err != nil {
				return err
			}
			return t.replaceBy(draft)
		}
	})
}

// withDraft makes a file beside the target, and removes it whatever happens.
// Meanwhile a signal does not end the process, but is passed on.
func (t target) withDraft(use func(draft *os.File, stop <-chan os.Signal) error) error {
	mode := fs.FileMode(0o666)
	if t.existing != nil {
		// Renaming over a file needs no right to it, and root has every right.
		file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
		if err == nil {
			err = file.Close()
		}
		if mode = t.existing.Mode().Perm(); mode&0o222 == 0 || errors.Is(err, fs.ErrPermission) {
			return errReadOnly
		}
	}
	stop := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(stop, s)
		}
	}
	defer signal.Stop(stop)
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(t.path), ".ksum-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	return use(draft, stop)
}

// replaceBy renames the draft, unless the file would lose its owner or its other
// names that way.
func (t target) replaceBy(draft *os.File) error {
	if t.existing != nil {
		if !canStandFor(draft, t.existing) {
			return t.copyFrom(draft)
		}
		// The umask took its share when the draft was made. Some file systems have no modes.
		_ = draft.Chmod(t.existing.Mode())
	}
	if err := draft.Close(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), t.path)
}

func (t target) copyFrom(draft *os.File) error {
	if _, err := draft.Seek(0, io.SeekStart); err != nil {
		return err
	}
	file, err := os.OpenFile(t.path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, draft)
	return cmp.Or(err, file.Close())
}
