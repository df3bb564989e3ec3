package mem

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"sync"

	"golang.org/x/sys/unix"
)

const (
	// arena is the unit in which the runtime takes address space. It never gives any back.
	arena = 64 << 20
	// rounding covers the runtime's rounding of a request up to whole aligned arenas.
	rounding = 2 * arena
	// headroom is left when the heap grows, so that a heap which is idle again can still be used.
	headroom = 2 * arena
	// bookkeeping is room for what a collection takes beside the heap.
	bookkeeping = 32 << 20
)

// available tells whether the heap can take the bytes that threads have asked for, of which own
// are the caller's.
func available(own, bytes int) bool {
	if mappable(own, bytes+rounding+headroom) {
		return true
	}
	if !mappable(0, bookkeeping) {
		return false
	}
	runtime.GC()
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	// Idle space may be in pieces. So the system must be able to stand in for it, unless the
	// buffer is small and the heap mostly idle.
	needed := uint64(bytes + unchecked)
	if bytes <= unchecked && heap.HeapIdle >= 4*max(needed, heap.HeapInuse) {
		return true
	}
	return heap.HeapIdle >= needed && mappable(own, bytes+rounding)
}

// probing keeps one trial from counting against another.
var probing sync.Mutex

// mappable tells whether the system would give that many bytes. The process's limits are worked
// out and not tried, since a trial holds what it asks for, and another thread that finds nothing
// left just then ends the process. So the trial spares all of the bytes but the caller's own.
func mappable(own, bytes int) bool {
	probing.Lock()
	defer probing.Unlock()
	excess := room() - bytes
	if excess < 0 {
		return false
	}
	region, err := unix.Mmap(-1, 0, max(own+min(bytes-own, excess), 1), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	return err == nil && unix.Munmap(region) == nil
}

// Surplus returns the bytes that the process's limits leave beyond what the heap needs to grow.
func Surplus() int {
	probing.Lock()
	defer probing.Unlock()
	return max(room()-int(underWay.Load())-rounding-headroom, 0)
}

// room returns the bytes left under the limits on address space and on data, as far as is known.
func room() int {
	space, data := limit(unix.RLIMIT_AS), limit(unix.RLIMIT_DATA)
	if min(space, data) == math.MaxInt {
		return math.MaxInt
	}
	var mapped, written, other int // pages
	usage, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(usage), &mapped, &other, &other, &other, &other, &written); err != nil {
		return math.MaxInt
	}
	return min(space-mapped*os.Getpagesize(), data-written*os.Getpagesize())
}

func limit(resource int) int {
	limits := unix.Rlimit{Cur: unix.RLIM_INFINITY}
	_ = unix.Getrlimit(resource, &limits) // a sandbox may hide them
	return int(min(limits.Cur, math.MaxInt))
}

// preferHugePages spares the scattered reads of a gather most of their TLB misses.
func preferHugePages(buffer []byte) {
	toPage := int(-address(buffer) % uintptr(os.Getpagesize()))
	_ = unix.Madvise(buffer[toPage:], unix.MADV_HUGEPAGE) // only advice
}
