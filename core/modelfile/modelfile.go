// Package modelfile saves models to files, and loads them. docs/format.md describes the files.
//
// Loading trusts nothing: a file is refused, or gives a model whose answers are right. A refusal
// matches core.ErrFile, and says whether the file is truncated, damaged, not a model file, newer
// than the library or over the size cap. A failure to read or write matches core.ErrSystem.
package modelfile

import (
	"cmp"
	"io"
	"os"
	"syscall"

	"selfimprove/core"
	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/guard"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
	"selfimprove/core/triangulator"
)

// A Model is a *sorter.Sorter or a *triangulator.Triangulator.
type Model interface {
	Save(io.Writer) error
	Freeze() error
	Report() lifecycle.Report
}

// DefaultMaxBytes is enough for a live model of the method Auto with 40 million points, or 200
// million values.
const DefaultMaxBytes = 2 << 30

// Options configure loading. The zero value is the default.
type Options struct {
	// MaxBytes caps the unpacked size of a file. The loaded model takes a small multiple of that
	// size. 0 means DefaultMaxBytes.
	MaxBytes int64
	// Records must be given again for a sorter that was made for records, and is otherwise
	// ignored. Compare is called on records from the file, so it must be safe on any bytes.
	Records sorter.Records
}

// Load reads a model, live or frozen as it was saved. The input must end where the model does.
func Load(in io.Reader, options Options) (Model, error) {
	if options.MaxBytes < 0 {
		return nil, core.Errorf(core.ErrInvalid, "the size cap must not be negative, got %d", options.MaxBytes)
	}
	var model Model
	var err error
	failure := guard.Run(func() {
		err = container.Read(in, cmp.Or(options.MaxBytes, DefaultMaxBytes), func(r *container.Reader) (err error) {
			switch r.Model.Job {
			case schema.JobSort:
				model, err = sorter.Restore(r, options.Records)
			case schema.JobTriangulate:
				model, err = triangulator.Restore(r)
			default:
				r.Refuse("its job is unknown")
			}
			return err
		})
	})
	if err := cmp.Or(failure, err); err != nil {
		return nil, err
	}
	return model, nil
}

// LoadFile is like Load, but reads the file at a path.
func LoadFile(path string, options Options) (Model, error) {
	file, err := open(path, os.O_RDONLY)
	if err != nil {
		return nil, core.SystemError(err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() { // Not every system's read says so.
		return nil, core.SystemError(&os.PathError{Op: "read", Path: path, Err: syscall.EISDIR})
	}
	return Load(file, options)
}
