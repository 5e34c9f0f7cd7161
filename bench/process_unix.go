//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// raiseStackLimit is for the children: Yices recurses along a chain of equations,
// and crashes on a long one under the usual limit.
func raiseStackLimit() {
	var limit syscall.Rlimit
	must(syscall.Getrlimit(syscall.RLIMIT_STACK, &limit))
	limit.Cur = limit.Max
	must(syscall.Setrlimit(syscall.RLIMIT_STACK, &limit))
}

func peakMemory(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // int32 on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * 1024
}
