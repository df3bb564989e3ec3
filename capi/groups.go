package main

// #include "selfimprove.h"
import "C"

import (
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

func readGroups(p *C.si_groups, rows uint) (g lifecycle.Groups, err error) {
	c, err := readStruct("stack->groups", p, oldestGroups)
	if err != nil {
		return g, err
	}
	g.Offsets, err = slice[int64]("groups->offsets", unsafe.Pointer(c.offsets), min(uint(c.count), addressable)+1)
	if err == nil && c.rows != nil {
		g.Rows, err = slice[int64]("groups->rows", unsafe.Pointer(c.rows), rows)
	}
	return g, err
}

//export goGroup
func goGroup(handle uintptr, keys unsafe.Pointer, keyCount uint, buffer unsafe.Pointer, capacity uint, groups *C.si_groups) C.si_result {
	return status(func() error {
		threads := 0
		if handle != 0 {
			m, err := find(handle)
			if err != nil {
				return err
			}
			threads = m.(interface{ Threads() int }).Threads()
		}
		columns, err := readKeys(keys, keyCount)
		if err != nil {
			return err
		}
		rows := columns[0].Items
		space, err := output[int64]("buffer", buffer, capacity, 2*rows+1)
		if err != nil {
			return err
		}
		if len(space) <= 2*rows {
			return core.Errorf(core.ErrInvalid, "the groups of %d rows need a capacity of %d, not %d", rows, 2*rows+1, len(space))
		}
		found, err := sorter.Group(columns, threads, lifecycle.Groups{Offsets: space[:rows+1], Rows: space[rows+1:]})
		if err != nil {
			return err
		}
		return writeStruct("groups", groups, oldestGroups, C.si_groups{
			count:   C.size_t(len(found.Offsets) - 1),
			offsets: (*C.int64_t)(unsafe.SliceData(found.Offsets)),
			rows:    (*C.int64_t)(unsafe.SliceData(found.Rows)),
		})
	})
}

func readKeys(keys unsafe.Pointer, count uint) ([]sorter.Stack, error) {
	if count < 1 || count > sorter.MaxKeys {
		return nil, core.Errorf(core.ErrInvalid, "a table needs from 1 to %d key columns, not %d", sorter.MaxKeys, count)
	}
	stacks, err := slice[*C.si_stack]("keys", keys, count)
	columns := make([]sorter.Stack, count)
	for i := 0; i < len(stacks) && err == nil; i++ {
		columns[i], _, err = readValues(stacks[i])
	}
	return columns, err
}
