package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
)

const (
	quietFor    = 500 * time.Millisecond // a quick solve shows nothing
	redrawEvery = 100 * time.Millisecond
)

// showProgress keeps one live line on a terminal, until end wipes it.
func showProgress(terminal *os.File) (update func(string, cell.Scale, ksum.Progress), end func()) {
	var status atomic.Value
	status.Store("searching")
	began, done := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		// Spaces wipe the last line, which works where escape sequences do not.
		drawn := 0
		for wait := quietFor; ; wait = redrawEvery {
			select {
			case <-done:
				if drawn > 0 {
					fmt.Fprintf(terminal, "\r%s\r", strings.Repeat(" ", drawn+len("^C")))
				}
				return
			case <-time.After(wait):
			}
			width, _, err := term.GetSize(int(terminal.Fd()))
			if err != nil || width < 20 {
				width = 80
			}
			line := notice.Short(fmt.Sprintf("%.1fs  %s  (Ctrl-C keeps the best so far)", time.Since(began).Seconds(), status.Load()), width-4)
			fmt.Fprintf(terminal, "\r%-*s", drawn, line)
			drawn = max(drawn, utf8.RuneCountInString(line))
		}
	})
	update = func(machine string, scale cell.Scale, p ksum.Progress) {
		status.Store(words.Status(machine, scale, p))
	}
	return update, func() {
		close(done)
		drawing.Wait()
	}
}
