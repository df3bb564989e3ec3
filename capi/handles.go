package main

import (
	"sync"

	"selfimprove/core"
	"selfimprove/core/modelfile"
)

// A model is a sorter or a triangulator.
type model = modelfile.Model

// handles maps the handles that C holds to their models. A handle is never reused, so a stale one
// finds nothing. A call keeps its own reference, so freeing a model does not disturb calls under
// way.
var handles = struct {
	sync.RWMutex
	models map[uintptr]model
	last   uintptr
}{models: map[uintptr]model{}}

func register(m model) uintptr {
	handles.Lock()
	defer handles.Unlock()
	handles.last++
	handles.models[handles.last] = m
	return handles.last
}

func release(handle uintptr) error {
	handles.Lock()
	defer handles.Unlock()
	if handles.models[handle] == nil {
		return unknown(handle)
	}
	delete(handles.models, handle)
	return nil
}

func find(handle uintptr) (model, error) {
	handles.RLock()
	defer handles.RUnlock()
	if m := handles.models[handle]; m != nil {
		return m, nil
	}
	return nil, unknown(handle)
}

// findKind is like find, but also checks that the model is of the kind that the call needs.
func findKind[M model](handle uintptr, kind string) (M, error) {
	found, err := find(handle)
	m, ok := found.(M)
	if err == nil && !ok {
		err = core.Errorf(errKind, "the model is not a %s", kind)
	}
	return m, err
}

func unknown(handle uintptr) error {
	if handle == 0 {
		return core.Errorf(errHandle, "the model is null")
	}
	return core.Errorf(errHandle, "the model was freed, or never made")
}
