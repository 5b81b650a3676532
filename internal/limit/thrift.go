package limit

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
)

// Thrift says which limits a user has left open. A search that is unlikely to end in a proof may
// then keep well within the defaults. It is for a process that runs one search at a time.
type Thrift struct{ Time, Memory bool }

type thriftKey struct{}

// WithThrift gives it to every search that runs in the context.
func WithThrift(ctx context.Context, t Thrift) context.Context {
	return context.WithValue(ctx, thriftKey{}, t)
}

// ThriftOf is the context's, or else leaves nothing open.
func ThriftOf(ctx context.Context) Thrift {
	t, _ := ctx.Value(thriftKey{}).(Thrift)
	return t
}

// CollectWithin has garbage collected before the process grows by more than some bytes, until undo is called.
func CollectWithin(bytes int64) (undo func()) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	usual := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(usual, int64(live[0].Value.Uint64())+bytes))
	return func() { debug.SetMemoryLimit(usual) }
}
