package triangulator

import (
	"io"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	solver "selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/model"
)

// A storedLearner is a method that has something to put in a model file.
type storedLearner interface {
	Save(*container.Writer)
	Restore(*container.Reader)
}

// Save writes a model file, which package modelfile loads. Other threads may be using the model.
func (t *Triangulator) Save(out io.Writer) error {
	return t.model.Save(out, func(w *container.Writer, learner model.Learner[solver.Job]) {
		w.Model.Job = schema.JobTriangulate
		if stored, ok := learner.(storedLearner); ok {
			stored.Save(w)
		}
	})
}

// Restore is for package modelfile. Other programs load a model with that package.
func Restore(r *container.Reader) (*Triangulator, error) {
	t, err := New(model.RestoreOptions(r))
	if err != nil {
		return nil, err
	}
	if stored, ok := t.model.Restore(r).(storedLearner); ok {
		stored.Restore(r)
	}
	return t, nil
}
