package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/sorter"
)

//export goSort
func goSort(handle uintptr, stack *C.si_stack, flags uint32, values unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		s, in, err := readSort(handle, stack, flags)
		if err != nil {
			return err
		}
		out, err := output[byte]("values", values, product(capacity, uint(in.Width())), len(in.Data))
		if err != nil {
			return err
		}
		return s.Sort(in, flags&C.SI_DESCENDING != 0, out)
	})
}

//export goArgsort
func goArgsort(handle uintptr, stack *C.si_stack, flags uint32, indices unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		s, in, err := readSort(handle, stack, flags)
		if err != nil {
			return err
		}
		out, err := output[int64]("indices", indices, capacity, in.Rounds*in.Items)
		if err != nil {
			return err
		}
		return s.Argsort(in, flags&C.SI_DESCENDING != 0, out)
	})
}

//export goRank
func goRank(handle uintptr, stack *C.si_stack, flags uint32, ties int32, ranks unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		s, in, err := readSort(handle, stack, flags&^(C.SI_PERCENT|C.SI_MISSING_FIRST|C.SI_MISSING_LAST))
		if err != nil {
			return err
		}
		out, err := output[float64]("ranks", ranks, capacity, in.Rounds*in.Items)
		if err != nil {
			return err
		}
		how := sorter.Ranking{Descending: flags&C.SI_DESCENDING != 0, Ties: sorter.Ties(ties), Percent: flags&C.SI_PERCENT != 0}
		how.Missing = sorter.Missing(flags & (C.SI_MISSING_FIRST | C.SI_MISSING_LAST) / C.SI_MISSING_FIRST)
		if how.Missing > sorter.Last {
			return core.Errorf(core.ErrInvalid, "SI_MISSING_FIRST and SI_MISSING_LAST cannot both be set")
		}
		return s.RankAs(in, how, out)
	})
}

//export goQuantileBins
func goQuantileBins(handle uintptr, stack *C.si_stack, flags uint32, q int64, bins unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		s, in, err := readSort(handle, stack, 0)
		if err := cmp.Or(err, checkFlags(flags, 0)); err != nil {
			return err
		}
		out, err := output[float64]("bins", bins, capacity, in.Rounds*in.Items)
		if err != nil {
			return err
		}
		return s.QuantileBins(in, int(q), out)
	})
}

func readSort(handle uintptr, stack *C.si_stack, flags uint32) (sorter.Sorter, sorter.Stack, error) {
	s, badModel := findKind[*sorter.Sorter](handle, "sorter")
	in, groups, badStack := readValues(stack)
	if err := cmp.Or(badModel, badStack, checkFlags(flags, C.SI_DESCENDING)); err != nil {
		return sorter.Sorter{}, in, err
	}
	return s.By(groups), in, nil
}

func checkFlags(flags, known uint32) error {
	if unknown := flags &^ known; unknown != 0 {
		return core.Errorf(core.ErrInvalid, "unknown flags %#x", unknown)
	}
	return nil
}
