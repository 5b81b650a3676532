package table

import (
	"context"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/notice"
)

// A budget is what the reading of one file may spend.
type budget struct {
	ctx    context.Context
	memory *limit.Account
}

var errMemory = notice.New("The file's cells and text take more memory than ksum may use for them. Remove the columns that are not needed.").UseTo("allow more", "memory-limit", "SIZE")

// take counts memory. Since all reading takes some, it also watches the context.
func (b budget) take(bytes int) error {
	if b.memory.Reserve(int64(bytes)) != nil {
		return errMemory
	}
	return b.ctx.Err()
}
