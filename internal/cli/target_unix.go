//go:build unix

package cli

import (
	"io/fs"
	"os"
	"syscall"
)

// canStandFor gives a draft the owner of a file. It reports false if it cannot,
// or if the file has hard links.
func canStandFor(draft *os.File, existing fs.FileInfo) bool {
	status, ok := existing.Sys().(*syscall.Stat_t)
	return !ok || status.Nlink <= 1 && draft.Chown(int(status.Uid), int(status.Gid)) == nil
}
