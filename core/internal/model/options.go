package model

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/host"
)

// A Method is the algorithm that the user asks for.
type Method int

// The values are those of the C interface.
const (
	Auto    Method = iota // whichever strategy is fastest on the data
	General               // no learning
	Entropy               // the paper's algorithms, with their bounds
	methods
)

// Options configure a model. The zero value is the default.
type Options struct {
	Method  Method
	Threads int    // the most that a call may use; 0 means every core of the process
	Seed    uint64 // changes the time, never the answer

	// These two are for Entropy.
	Epsilon     float64 // in (0, 1]: the model takes O(n^(1+ε)) space. 0 means DefaultEpsilon.
	MemoryLimit int     // caps the bytes of the model by lowering Epsilon; 0 means no limit
}

// DefaultEpsilon trains for one to three hundred rounds at common sizes.
const DefaultEpsilon = 0.25

func (o Options) check() error {
	switch {
	case o.Method < 0 || o.Method >= methods:
		return core.Errorf(core.ErrInvalid, "unknown method %d", o.Method)
	case o.Threads < 0:
		return core.Errorf(core.ErrInvalid, "threads must not be negative, got %d", o.Threads)
	case !(o.Epsilon >= 0 && o.Epsilon <= 1):
		return core.Errorf(core.ErrInvalid, "epsilon must be above 0 and at most 1, got %v", o.Epsilon)
	case o.MemoryLimit < 0:
		return core.Errorf(core.ErrInvalid, "the memory limit must not be negative, got %d", o.MemoryLimit)
	}
	_, err := core.SIMDLevel()
	return err
}

func (o Options) threads() int { return cmp.Or(o.Threads, host.Cores()) }
