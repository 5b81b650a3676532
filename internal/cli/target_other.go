//go:build !unix

package cli

import (
	"io/fs"
	"os"
)

func canStandFor(*os.File, fs.FileInfo) bool { return true }
