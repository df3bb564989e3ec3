// Package lifecycle has the types that a sorter and a triangulator share: the options of a model, the
// shape of its input, and its report.
//
// A model starts live: it answers each call, learns from it, and follows drift. Once it is frozen it
// learns no more, and threads share it without waiting. These are the training phase and the limiting
// phase of section 1 of the paper.
//
// An instance is one input: a row of values, or a set of points. A stack is several instances of one
// length, and a round is the index of an instance in its stack.
package lifecycle

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/model"
)

// Options configure a model. The zero value is the default. The fields are:
//
//	Method       the algorithm
//	Threads      the most that a call may use; 0 means every core of the process
//	Seed         changes the time, never the answer
//	Epsilon      for Entropy, in (0, 1]: the model takes O(n^(1+ε)) space; 0 means DefaultEpsilon
//	MemoryLimit  for Entropy: the most bytes of a model, which lowers Epsilon to fit; 0 means no limit
type Options = model.Options

// DefaultEpsilon trains for one to three hundred rounds at common sizes.
const DefaultEpsilon = model.DefaultEpsilon

// A Method is the algorithm that the user asks for.
type Method = model.Method

const (
	Auto    = model.Auto    // whichever strategy is fastest on the data
	General = model.General // no learning
	Entropy = model.Entropy // the paper's algorithms, with their bounds
)

// A Shape is the extent of a stack, and says which source gave each item. The fields are:
//
//	Rounds    the number of instances
//	Items     the number of values or points in each
//	Sources   an id for each item: one row for all rounds, or a row for each; nil means its position
//	Progress  follows the call that takes the stack, unless it is nil
type Shape = batch.Shape

// Groups make instances of any lengths from the rows of a long table. The zero value means no table.
// Group g has the rows Rows[Offsets[g]:Offsets[g+1]]. If Rows is nil, the rows are in that order already.
type Groups = batch.Groups

// A Progress lets another thread follow a call and stop it. The call adds the instances that it has
// solved to Rounds, and ends early if Stop is not zero.
type Progress = batch.Progress

// ErrStopped is the error of a call that was asked to stop. The model keeps what it has learned so far.
var ErrStopped = batch.ErrStopped

// A Report describes a model and its last call: its Method, Phase and Strategy, the Rounds and Sources
// that it has learned from, its size in ModelBytes, and the Work that it counted. For the method Entropy
// it also has Comparisons, EntropyBits, Epsilon, MemoryLimited and OverBudget.
type Report = model.Report

// A Phase is how far a model has come.
type Phase = model.Phase

const (
	Training = model.Training // it has learned nothing that it uses yet
	Limiting = model.Limiting // it uses what it learned, and keeps learning
	Frozen   = model.Frozen   // it is read-only
)

// A Strategy is the way that an instance was solved.
type Strategy = model.Strategy

const (
	GeneralStrategy = model.GeneralStrategy // uses nothing learned
	Window          = model.Window          // corrects a learned order
	Buckets         = model.Buckets         // no model chooses this, but an older file may name it
	Ordered         = model.Ordered         // no model chooses this, but an older file may name it
	Repair          = model.Repair          // corrects a learned mesh
	EntropyStrategy = model.EntropyStrategy // the paper's algorithm
)
