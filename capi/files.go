package main

/*
#include <stdlib.h>
#include "selfimprove.h"
*/
import "C"

import (
	"bytes"
	"errors"
	"math"
	"syscall"
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/modelfile"
)

//export goSave
func goSave(handle uintptr, path *C.char, number *C.int) C.si_result {
	return status(func() error {
		m, err := find(handle)
		switch {
		case err != nil:
			return err
		case path == nil:
			return null("path")
		}
		return noteErrno(number, modelfile.SaveFile(C.GoString(path), m))
	})
}

//export goLoad
func goLoad(path *C.char, options *C.si_load_options, handle *uintptr, number *C.int) C.si_result {
	return status(func() error {
		if path == nil {
			return null("path")
		}
		load := func(o modelfile.Options) (model, error) { return modelfile.LoadFile(C.GoString(path), o) }
		return noteErrno(number, create(load, readLoadOptions, options, handle))
	})
}

//export goSaveBytes
func goSaveBytes(handle uintptr, data *unsafe.Pointer, size *uint) C.si_result {
	return status(func() error {
		m, err := find(handle)
		switch {
		case err != nil:
			return err
		case data == nil:
			return null("data")
		case size == nil:
			return null("size")
		}
		var out cBuffer
		if err := m.Save(&out); err != nil {
			C.free(out.data)
			return err
		}
		*data, *size = out.data, uint(out.size)
		return nil
	})
}

//export goLoadBytes
func goLoadBytes(data unsafe.Pointer, size uint, options *C.si_load_options, handle *uintptr) C.si_result {
	return status(func() error {
		file, err := slice[byte]("data", data, size)
		if err != nil {
			return err
		}
		load := func(o modelfile.Options) (model, error) { return modelfile.Load(bytes.NewReader(file), o) }
		return create(load, readLoadOptions, options, handle)
	})
}

func readLoadOptions(p *C.si_load_options) (options modelfile.Options, err error) {
	if p == nil {
		return options, nil
	}
	c, err := readStruct("options", p, oldestLoadOptions)
	if err == nil && c.records != nil {
		options.Records, err = readRecords(c.records)
	}
	options.MaxBytes = int64(min(c.max_bytes, math.MaxInt64))
	return options, err
}

// noteErrno stores the system's error number for entry.c to put in errno. If it were set here, it
// would not survive the return from Go.
func noteErrno(number *C.int, err error) error {
	if cause, is := errors.AsType[syscall.Errno](err); is {
		*number = errno(cause)
	}
	return err
}

// A cBuffer collects bytes in memory from malloc.
type cBuffer struct {
	data unsafe.Pointer
	size int
}

func (b *cBuffer) Write(p []byte) (int, error) {
	grown := C.realloc(b.data, C.size_t(max(b.size+len(p), 1)))
	if grown == nil {
		return 0, core.Errorf(core.ErrOutOfMemory, "out of memory: cannot allocate %d bytes", b.size+len(p))
	}
	b.data = grown
	b.size += copy(unsafe.Slice((*byte)(grown), b.size+len(p))[b.size:], p)
	return len(p), nil
}
