//go:build guest

package host

/*
#cgo LDFLAGS: -Wl,-wrap,pthread_create -Wl,-wrap,malloc -Wl,-wrap,free
#include "guest_linux.h"
*/
import "C"

import (
	"runtime"
	"sync"
	"time"

	"selfimprove/core/internal/mem"
)

var cores = chosenCores()

// budget counts the threads that have been provided for. The runtime may need a thread for each of
// its processors (GOMAXPROCS), and another for each helper goroutine, because one that waits in a
// comparator or a system call keeps its thread and releases its processor. So both counts start
// low, and rise only after spare threads have been started for them.
var budget struct {
	sync.Mutex
	callers    int // the most host threads that have been known at once
	processors int
	helpers    int  // helper goroutines that may run at once
	hired      int  // helper goroutines that are running
	short      bool // the system ran short of threads, so leave the rest to the host program
}

func init() {
	budget.processors = min(cores, C.FIRST_PROCESSORS)
	runtime.GOMAXPROCS(budget.processors)

	// The first timer opens the runtime's poller. Later there may be no descriptor for it.
	time.AfterFunc(time.Hour, func() {}).Stop()
}

func Cores() int { return cores }

func Hire(wanted int) int {
	budget.Lock()
	defer budget.Unlock()
	grow(min(budget.hired+wanted, 2*cores)) // more could not run at the same time
	granted := min(wanted, budget.helpers-budget.hired)
	budget.hired += granted
	return granted
}

func Dismiss(helpers int) {
	budget.Lock()
	defer budget.Unlock()
	budget.hired -= helpers
}

//export goCountCallers
func goCountCallers(callers C.int) {
	budget.Lock()
	defer budget.Unlock()
	budget.callers = max(budget.callers, int(callers))
	grow(budget.helpers)
}

// grow starts spare threads for that many helpers, and for enough processors to run the helpers,
// the callers and the garbage collector, as far as the system allows.
func grow(helpers int) {
	moreHelpers := max(helpers-budget.helpers, 0)
	moreProcessors := max(min(budget.callers+helpers+1, cores)-budget.processors, 0)
	wanted := moreHelpers + moreProcessors
	if wanted == 0 || budget.short {
		return
	}
	affordable := mem.Surplus() / 2 / int(C.stack_bytes())
	got := int(C.add_spares(C.int(min(wanted, affordable))))
	if got < min(wanted, affordable) {
		C.drop_spares(C.int(got - got/2))
		got /= 2
	}
	budget.short = got < wanted

	moreProcessors = min(moreProcessors, max(got/2, got-moreHelpers))
	budget.helpers += got - moreProcessors
	budget.processors += moreProcessors
	runtime.GOMAXPROCS(budget.processors)
}
