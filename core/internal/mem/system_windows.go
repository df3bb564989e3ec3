package mem

import (
	"runtime/debug"
	"sync"

	"golang.org/x/sys/windows"
)

// headroom is left for the runtime's bookkeeping, and for the small buffers before the next check.
const headroom = 128 << 20

// probing serializes the trial allocations, so that one does not make another fail.
var probing sync.Mutex

// available tells whether the heap can take the bytes that threads have asked for. Windows counts
// memory as it is committed, and the runtime can give back all that is idle.
func available(_, bytes int) bool {
	probing.Lock()
	defer probing.Unlock()
	if committable(bytes + headroom) {
		return true
	}
	debug.FreeOSMemory()
	return committable(bytes + headroom)
}

func committable(bytes int) bool {
	region, err := windows.VirtualAlloc(0, uintptr(bytes), windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err == nil && windows.VirtualFree(region, 0, windows.MEM_RELEASE) == nil
}

func preferHugePages([]byte) {}
