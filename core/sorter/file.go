package sorter

import (
	"io"

	"selfimprove/core"
	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/entropysort"
	"selfimprove/core/internal/sorting/learn"
	"selfimprove/core/internal/sorting/solve"
)

// Save writes a model file, which package modelfile loads. Other threads may be using the model.
func (s *Sorter) Save(out io.Writer) error {
	return s.model.Save(out, func(w *container.Writer, learner model.Learner[solve.Job]) {
		w.Model.Job, w.Model.RecordSize = schema.JobSort, int64(s.records.Size)
		switch l := learner.(type) {
		case *learn.Auto:
			l.Save(w)
		case *entropysort.Learner:
			w.Model.EntropySorter = l.Save(w)
		}
	})
}

// Restore builds the sorter of an opened model file. It is for package modelfile, whose Load a program should call
// instead. The argument records is ignored unless the saved sorter was made for records.
func Restore(r *container.Reader, records Records) (*Sorter, error) {
	size := r.Model.RecordSize
	r.Require(size >= 0, "its records have a negative size")
	switch {
	case size == 0:
		records = Records{}
	case records.Compare == nil:
		return nil, core.Errorf(core.ErrInvalid, "the model sorts records of %d bytes, so loading it takes their comparison function", size)
	case int64(records.Size) != size:
		return nil, core.Errorf(core.ErrInvalid, "the model sorts records of %d bytes, not %d", size, records.Size)
	}
	s, err := newSorter(model.RestoreOptions(r), records)
	if err != nil {
		return nil, err
	}
	switch l := s.model.Restore(r).(type) {
	case *learn.Auto:
		l.Restore(r, records.Size)
	case *entropysort.Learner:
		l.Restore(r, container.Fields(r.Model.EntropySorter))
	}
	return s, nil
}

// Records returns the description that NewForRecords was given, or the zero value.
func (s *Sorter) Records() Records { return s.records }
