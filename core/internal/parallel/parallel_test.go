package parallel

import (
	"sync/atomic"
	"testing"
)

func TestAPanicOnAnyGoroutineReachesTheCallerOnceAllHaveEnded(t *testing.T) {
	for culprit := range 3 {
		var ended atomic.Int32
		func() {
			defer func() {
				if cause := recover(); cause != culprit || ended.Load() != 2 {
					t.Errorf("recovered %v after %d had ended, want %d after 2", cause, ended.Load(), culprit)
				}
			}()
			Each(3, func(i int) {
				if i == culprit {
					panic(i)
				}
				ended.Add(1)
			})
		}()
	}
}

func TestEveryPartRunsOnceHoweverFewThreadsShareThem(t *testing.T) {
	var calls [5]atomic.Int32
	for helpers := range len(calls) {
		share(len(calls), helpers, func(i int) { calls[i].Add(1) })
		for i := range calls {
			if count := calls[i].Swap(0); count != 1 {
				t.Errorf("with %d helpers, part %d ran %d times", helpers, i, count)
			}
		}
	}
}
