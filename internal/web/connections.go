package web

import (
	"context"
	"net"
	"net/http"
	"sync"
	"time"
)

// connections are a server's open ones.
type connections struct{ open sync.Map }

func (c *connections) track(conn net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		c.open.Store(conn, nil)
	case http.StateClosed, http.StateHijacked:
		c.open.Delete(conn)
	}
}

// stopReading keeps the server from waiting for what clients have yet to send, until the context
// ends. Answers can still be written. It repeats, since a request may set a deadline of its own.
func (c *connections) stopReading(ctx context.Context) {
	const interval = 20 * time.Millisecond
	for ctx.Err() == nil {
		for conn := range c.open.Range {
			_ = conn.(net.Conn).SetReadDeadline(time.Now()) // fails only if it has closed
		}
		time.Sleep(interval)
	}
}
