package flat

import (
	"os"
	"syscall"
	"unsafe"
)

func adviseHugePages(memory []byte) {
	page := uintptr(os.Getpagesize())
	toBoundary := -uintptr(unsafe.Pointer(unsafe.SliceData(memory))) & (page - 1)
	_ = syscall.Madvise(memory[toBoundary:], syscall.MADV_HUGEPAGE) // only advice
}
