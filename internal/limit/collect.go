package limit

import (
	"os"
	"runtime"
	"runtime/debug"
)

// DelayCollection puts the first garbage collection off from a heap of 4 MB to one
// of 32 MB. In a small solve, setting the collector up costs as much memory as it
// frees, and time. It is for a main program, and leaves a user's GOGC alone.
func DelayCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(800)
		runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
