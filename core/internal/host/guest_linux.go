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

// The runtime may want a thread for each of its processors, and another for each helper, as one
// that waits in a comparator or a system call keeps its thread and gives up its processor. So both
// start low, and rise only once their threads stand by.
var crew struct {
	sync.Mutex
	callers    int // the most host threads that have been known at once
	processors int
	helpers    int
	hired      int
	short      bool // the system had too few, and what it has left is the host's
}

func init() {
	crew.processors = min(cores, C.FIRST_PROCESSORS)
	runtime.GOMAXPROCS(crew.processors)

	// The first timer opens the runtime's poller. Later there may be no descriptor for it.
	time.AfterFunc(time.Hour, func() {}).Stop()
}

func Cores() int { return cores }

func Hire(wanted int) int {
	crew.Lock()
	defer crew.Unlock()
	grow(min(crew.hired+wanted, 2*cores)) // more would only take turns
	granted := min(wanted, crew.helpers-crew.hired)
	crew.hired += granted
	return granted
}

func Dismiss(helpers int) {
	crew.Lock()
	defer crew.Unlock()
	crew.hired -= helpers
}

//export goCountCallers
func goCountCallers(callers C.int) {
	crew.Lock()
	defer crew.Unlock()
	crew.callers = max(crew.callers, int(callers))
	grow(crew.helpers)
}

// grow provides for that many helpers, and for a processor for each of them, each caller and the
// collector, as far as the system allows.
func grow(helpers int) {
	moreHelpers := max(helpers-crew.helpers, 0)
	moreProcessors := max(min(crew.callers+helpers+1, cores)-crew.processors, 0)
	wanted := moreHelpers + moreProcessors
	if wanted == 0 || crew.short {
		return
	}
	affordable := mem.Surplus() / 2 / int(C.stack_bytes())
	got := int(C.add_spares(C.int(min(wanted, affordable))))
	if got < min(wanted, affordable) {
		C.drop_spares(C.int(got - got/2))
		got /= 2
	}
	crew.short = got < wanted

	moreProcessors = min(moreProcessors, max(got/2, got-moreHelpers))
	crew.helpers += got - moreProcessors
	crew.processors += moreProcessors
	runtime.GOMAXPROCS(crew.processors)
}
