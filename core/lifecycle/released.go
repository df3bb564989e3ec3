package lifecycle

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/model"
)

// These names are the machinery of the models. They stay because they were released, and a program
// that only sorts or triangulates needs none of them.
type (
	Backoff        = model.Backoff
	Layout         = batch.Layout
	Learner[J any] = model.Learner[J]
	Model[J any]   = model.Model[J]
	Run            = model.Run
	Student[J any] = model.Student[J]
	Tally          = model.Tally
)

// New returns a live model of any learner. A thread is worth starting for grain items of a stack.
func New[J any](options Options, grain int, fresh func() Learner[J]) (*Model[J], error) {
	return model.New(options, grain, fresh)
}

// Arrange returns the layout of a checked shape. With groups, the shape is one round of all rows.
func Arrange(shape Shape, groups Groups) (Layout, error) { return batch.Arrange(shape, groups) }

// InPlaces returns a column of a table in the order of its groups. That may be the column itself.
func InPlaces[T any](g Groups, column []T) []T { return batch.InGroupOrder(g, column) }

// Guard calls f, and returns its panic as an error.
func Guard(f func()) error { return guard.Run(f) }
