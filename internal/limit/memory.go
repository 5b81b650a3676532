// Package limit keeps a solve within its memory and its threads.
package limit

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrMemory says that a step was given up because it would not fit.
var ErrMemory = errors.New("memory limit reached")

// An Account counts the bytes that a solve holds. It is safe for concurrent use.
type Account struct {
	left atomic.Int64
	veto func() bool // or nil
}

// NewAccount opens an account with the given number of bytes.
func NewAccount(bytes int64) *Account {
	a := new(Account)
	a.left.Store(bytes)
	return a
}

type vetoKey struct{}

// WithVeto lets a test run out of memory at a point of its choice. The accounts that
// are opened with the context refuse each reservation for which veto returns true.
func WithVeto(ctx context.Context, veto func() bool) context.Context {
	return context.WithValue(ctx, vetoKey{}, veto)
}

// Open is NewAccount with the context's veto, if it has one.
func Open(ctx context.Context, bytes int64) *Account {
	a := NewAccount(bytes)
	a.veto, _ = ctx.Value(vetoKey{}).(func() bool)
	return a
}

// Share opens an account for a task that never releases what it takes. This one is not charged.
func (a *Account) Share(bytes int64) *Account {
	share := NewAccount(bytes)
	share.veto = a.veto
	return share
}

// Reserve takes bytes from the account, or takes none and returns ErrMemory.
func (a *Account) Reserve(bytes int64) error {
	if a.left.Add(-bytes) < 0 || a.veto != nil && a.veto() {
		a.left.Add(bytes)
		return ErrMemory
	}
	return nil
}

// Release returns reserved bytes.
func (a *Account) Release(bytes int64) { a.left.Add(bytes) }

// Left is how many bytes can still be reserved.
func (a *Account) Left() int64 { return a.left.Load() }

// Overdraw takes bytes that are already in use, whether or not they fit. If they
// do not, every Reserve fails until enough is released, even one of 0 bytes.
func (a *Account) Overdraw(bytes int64) { a.left.Add(-bytes) }
