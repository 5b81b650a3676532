//go:build !linux

package limit

func adviseHuge([]byte) {}
