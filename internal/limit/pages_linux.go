package limit

import "syscall"

// adviseHuge needs memory that starts on a page, as large objects do. A refusal costs only time.
func adviseHuge(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
