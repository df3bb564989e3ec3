package main

/*
#include <stdlib.h>
#include <string.h>
#include "system.h"

static void set_last_error(_GoString_ message) {
	char *copy = calloc(_GoStringLen(message) + 1, 1);
	adopt_last_error(copy ? memcpy(copy, _GoStringPtr(message), _GoStringLen(message)) : NULL);
}
*/
import "C"

import (
	"errors"

	"selfimprove/core"
	"selfimprove/core/lifecycle"
)

var (
	errHandle = errors.New("bad handle")
	errKind   = errors.New("wrong kind of model")
)

// kinds lists the kinds of error, indexed by their status codes.
var kinds = [...]error{
	C.SI_ERROR_INVALID:  core.ErrInvalid,
	C.SI_ERROR_TYPE:     core.ErrType,
	C.SI_ERROR_FROZEN:   core.ErrFrozen,
	C.SI_ERROR_MEMORY:   core.ErrOutOfMemory,
	C.SI_ERROR_INTERNAL: core.ErrInternal,
	C.SI_ERROR_HANDLE:   errHandle,
	C.SI_ERROR_KIND:     errKind,
	C.SI_ERROR_STOPPED:  lifecycle.ErrStopped,
	C.SI_ERROR_FILE:     core.ErrFile,
	C.SI_ERROR_SYSTEM:   core.ErrSystem,
}

// status runs the body of an exported function, and returns its error or its panic as a status
// code. Such a function stays on the thread that called it, so that thread gets the message.
func status(body func() error) C.si_result {
	var err error
	if panicked := lifecycle.Guard(func() { err = body() }); panicked != nil {
		err = panicked
	}
	if err == nil {
		return C.SI_OK
	}
	C.set_last_error(err.Error())
	for code, kind := range kinds {
		if errors.Is(err, kind) {
			return C.si_result(code)
		}
	}
	return C.SI_ERROR_INTERNAL
}

func null(name string) error { return core.Errorf(core.ErrInvalid, "%s is null", name) }
