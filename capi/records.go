package main

/*
#include "selfimprove.h"

// Go holds the function and its context as integers, since a context need not be an address.
static int compare(uintptr_t function, const char *a, const char *b, uintptr_t context) {
	return ((si_compare)function)(a, b, (void *)context);
}
*/
import "C"

import (
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

//export goRecordSorterNew
func goRecordSorterNew(options *C.si_options, p *C.si_records, handle *uintptr) C.si_result {
	return status(func() error {
		records, err := readRecords(p)
		if err != nil {
			return err
		}
		newSorter := func(o lifecycle.Options) (*sorter.Sorter, error) { return sorter.NewForRecords(o, records) }
		return create(newSorter, readOptions, options, handle)
	})
}

// rawRecords is si_records with integers for its pointers, since the garbage collector must not
// treat the context as a pointer.
type rawRecords struct {
	size, itemSize   uint
	compare, context C.uintptr_t
}

func readRecords(p *C.si_records) (sorter.Records, error) {
	c, err := readStruct("records", (*rawRecords)(unsafe.Pointer(p)), oldestRecords)
	switch {
	case err != nil:
		return sorter.Records{}, err
	case c.compare == 0:
		return sorter.Records{}, null("records->compare")
	case c.itemSize == 0 || c.itemSize > addressable:
		return sorter.Records{}, core.Errorf(core.ErrInvalid, "a record cannot have %d bytes", c.itemSize)
	}
	return sorter.Records{Size: int(c.itemSize), Compare: func(a, b []byte) int {
		return int(C.compare(c.compare, chars(a), chars(b), c.context))
	}}, nil
}

func chars(b []byte) *C.char { return (*C.char)(unsafe.Pointer(unsafe.SliceData(b))) }
