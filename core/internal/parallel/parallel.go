// Package parallel shares the work on one instance between threads.
package parallel

import (
	"cmp"
	"sync"
	"sync/atomic"

	"selfimprove/core/internal/host"
)

// Each calls f(0) to f(n − 1), and returns when all have. They run at the same time as far as
// there are threads, so none may wait for another. If any of them panics, so does Each, since a
// panic on another goroutine would end the process.
func Each(n int, f func(i int)) {
	helpers := 0
	if n > 1 {
		helpers = host.Hire(n - 1)
		defer host.Dismiss(helpers)
	}
	share(n, helpers, f)
}

// share runs the calls of Each on the caller's goroutine and that many helper goroutines.
func share(n, helpers int, f func(i int)) {
	panics := make([]any, n)
	guarded := func(i int) {
		defer func() { panics[i] = recover() }()
		f(i)
	}
	var extra atomic.Int64 // calls taken beyond each goroutine's first
	work := func(first int) {
		for i := first; i < n; i = helpers + int(extra.Add(1)) {
			guarded(i)
		}
	}
	var workers sync.WaitGroup
	for i := 1; i <= helpers; i++ {
		workers.Go(func() { work(i) })
	}
	work(0)
	workers.Wait()
	for _, cause := range panics {
		if cause != nil {
			panic(cause)
		}
	}
}

// Split cuts the range from 0 to n into even parts, and calls f on each of them as Each does.
func Split(parts, n int, f func(part, from, to int)) {
	Each(parts, func(i int) { f(i, n*i/parts, n*(i+1)/parts) })
}

// Check is like Split, for a function that may fail. It returns the error of the first part that
// has one.
func Check(parts, n int, check func(from, to int) error) error {
	errs := make([]error, parts)
	Split(parts, n, func(i, from, to int) { errs[i] = check(from, to) })
	return cmp.Or(errs...)
}
