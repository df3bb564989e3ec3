package main

// #include "selfimprove.h"
import "C"

import (
	"selfimprove/core/sorter"
	"selfimprove/core/triangulator"
)

//export goSorterNew
func goSorterNew(options *C.si_options, handle *uintptr) C.si_result {
	return status(func() error { return create(sorter.New, readOptions, options, handle) })
}

//export goTriangulatorNew
func goTriangulatorNew(options *C.si_options, handle *uintptr) C.si_result {
	return status(func() error { return create(triangulator.New, readOptions, options, handle) })
}

// create reads options from a struct of type S, and registers the model made with them.
func create[M model, O, S any](newModel func(O) (M, error), read func(*S) (O, error), p *S, handle *uintptr) error {
	if handle == nil {
		return null("model")
	}
	options, err := read(p)
	if err != nil {
		return err
	}
	m, err := newModel(options)
	if err != nil {
		return err
	}
	*handle = register(m)
	return nil
}

//export goFree
func goFree(handle uintptr) C.si_result {
	return status(func() error { return release(handle) })
}

//export goTrainAdd
func goTrainAdd(handle uintptr, stack *C.si_stack) C.si_result {
	return status(func() error {
		m, err := find(handle)
		switch m := m.(type) {
		case *sorter.Sorter:
			in, groups, err := readValues(stack)
			if err != nil {
				return err
			}
			table := m.By(groups)
			return table.TrainAdd(in)
		case *triangulator.Triangulator:
			return train(m.Train, readPoints, stack)
		}
		return err
	})
}

func train[S any](add func(S) error, read func(*C.si_stack) (S, error), stack *C.si_stack) error {
	in, err := read(stack)
	if err != nil {
		return err
	}
	return add(in)
}

//export goFreeze
func goFreeze(handle uintptr) C.si_result {
	return status(func() error {
		m, err := find(handle)
		if err != nil {
			return err
		}
		return m.Freeze()
	})
}

//export goReport
func goReport(handle uintptr, report *C.si_model_report) C.si_result {
	return status(func() error {
		m, err := find(handle)
		if err != nil {
			return err
		}
		return writeReport(report, m)
	})
}
