package main

// #include <stdlib.h>
import "C"

import (
	"unsafe"

	"selfimprove/core"
)

// A gift is blocks of C's memory that the caller will own: all of them, or none.
type gift struct {
	blocks  []unsafe.Pointer
	refused bool
}

// give returns an empty slice with room for that many elements, and its address, which is not null.
func give[T any](g *gift, count int) ([]T, unsafe.Pointer) {
	block := C.realloc(nil, C.size_t(max(count, 1))*C.size_t(unsafe.Sizeof(*new(T)))) // C.malloc would abort
	if g.blocks = append(g.blocks, block); block == nil {
		g.refused = true
		return nil, nil
	}
	return unsafe.Slice((*T)(block), count)[:0], block
}

func giveCopy[T any](g *gift, elements []T) unsafe.Pointer {
	room, block := give[T](g, len(elements))
	copy(room[:cap(room)], elements)
	return block
}

// settle frees all blocks if one was refused.
func (g *gift) settle(name string) error {
	if !g.refused {
		return nil
	}
	for _, block := range g.blocks {
		C.free(block)
	}
	return core.Errorf(core.ErrOutOfMemory, "out of memory: cannot allocate %s", name)
}
