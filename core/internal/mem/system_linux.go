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
	// bookkeeping is the memory that a garbage collection needs in addition to the heap.
	bookkeeping = 32 << 20
)

// available tells whether the heap can grow by bytes, the total that all threads have requested.
// own is the caller's part of that total.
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
	// The heap's idle space may be fragmented. So the system must also be able to supply the bytes,
	// unless the buffer is small and the heap is mostly idle.
	needed := uint64(bytes + unchecked)
	if bytes <= unchecked && heap.HeapIdle >= 4*max(needed, heap.HeapInuse) {
		return true
	}
	return heap.HeapIdle >= needed && mappable(own, bytes+rounding)
}

// probing serializes the trial mappings, so that one does not make another fail.
var probing sync.Mutex

// mappable tells whether the system would grant that many bytes. It checks the process's limits by
// arithmetic and not by trial, because a trial mapping holds the memory for a moment, and another
// thread that fails to allocate in that moment kills the process. For the same reason the trial is
// kept small enough to leave the other threads their part of the bytes.
func mappable(own, bytes int) bool {
	probing.Lock()
	defer probing.Unlock()
	excess := bytesLeft() - bytes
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
	return max(bytesLeft()-int(underWay.Load())-rounding-headroom, 0)
}

// bytesLeft returns the bytes left under the limits on address space and data, as far as is known.
func bytesLeft() int {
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

// preferHugePages asks for huge pages, which avoid most TLB misses when a buffer is read at random.
func preferHugePages(buffer []byte) {
	toPage := int(-address(buffer) % uintptr(os.Getpagesize()))
	_ = unix.Madvise(buffer[toPage:], unix.MADV_HUGEPAGE) // only advice
}
