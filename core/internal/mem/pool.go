package mem

import (
	"sync"
	"weak"
)

// A Pool lends scratch space, which the garbage collector may free while it is idle. Unlike
// sync.Pool it keeps no copy per processor, so callers that run one at a time share one scratch
// value, whichever threads they are on.
type Pool[T any] struct {
	mutex sync.Mutex
	idle  []weak.Pointer[Loan[T]]
}

// A Loan is scratch space that one goroutine has borrowed.
type Loan[T any] struct {
	Scratch T
	self    weak.Pointer[Loan[T]]
}

// Borrow returns scratch as its last user left it, or a zero one.
func (p *Pool[T]) Borrow() *Loan[T] {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for len(p.idle) > 0 {
		loan := p.idle[len(p.idle)-1].Value()
		p.idle = p.idle[:len(p.idle)-1]
		if loan != nil {
			return loan
		}
	}
	loan := new(Loan[T])
	loan.self = weak.Make(loan)
	return loan
}

// Return ends a loan. Do not defer it: after a panic the scratch may be inconsistent, and must not
// be reused.
func (p *Pool[T]) Return(loan *Loan[T]) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, loan.self)
}
