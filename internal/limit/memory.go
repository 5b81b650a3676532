// Package limit keeps a solve within its memory and its threads.
package limit

import (
	"errors"
	"sync/atomic"
)

// ErrMemory says that a step was given up because it would not fit.
var ErrMemory = errors.New("memory limit reached")

// An Account counts the bytes that a solve holds. It is safe for concurrent use.
type Account struct {
	left atomic.Int64
}

// NewAccount opens an account with the given number of bytes.
func NewAccount(bytes int64) *Account {
	a := new(Account)
	a.left.Store(bytes)
	return a
}

// Reserve takes bytes from the account, or takes none and returns ErrMemory.
func (a *Account) Reserve(bytes int64) error {
	if a.left.Add(-bytes) < 0 {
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
