package sorter

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/solve"
)

// A Type is the data type of the values. The C interface lists them in the same order.
type Type int

const (
	Bool Type = iota
	Int8
	Int16
	Int32
	Int64
	Uint8
	Uint16
	Uint32
	Uint64
	Float16
	Float32
	Float64
	Time // a signed 64-bit count, whose least value is NaT, "not a time"

	// Values of these types have the size that their stack gives.
	Bytes   // a string of bytes, padded with zeros
	Unicode // a string of 32-bit code points, padded with zeros
	Record  // anything that the sorter's comparison function orders
)

var formats = [...]keys.Format{
	Bool:    keys.Unsigned(kernel.Int8),
	Int8:    keys.Signed(kernel.Int8),
	Int16:   keys.Signed(kernel.Int16),
	Int32:   keys.Signed(kernel.Int32),
	Int64:   keys.Signed(kernel.Int64),
	Uint8:   keys.Unsigned(kernel.Int8),
	Uint16:  keys.Unsigned(kernel.Int16),
	Uint32:  keys.Unsigned(kernel.Int32),
	Uint64:  keys.Unsigned(kernel.Int64),
	Float16: keys.Float(kernel.Float16, 10),
	Float32: keys.Float(kernel.Float32, 23),
	Float64: keys.Float(kernel.Float64, 52),
	Time:    keys.Time(),
}

// Width returns the bytes of a number, or 0 for other types.
func (t Type) Width() int {
	if !t.isNumber() {
		return 0
	}
	return formats[t].Width()
}

func (t Type) isNumber() bool { return t >= 0 && int(t) < len(formats) }

func (t Type) kind() solve.Kind {
	switch t {
	case Bytes:
		return solve.Bytes
	case Unicode:
		return solve.Unicode
	case Record:
		return solve.Records
	}
	return solve.Numbers
}

// alignment returns the number of bytes that a value's size and address must be multiples of.
func (t Type) alignment() int { return max(t.Width(), t.kind().CharSize()) }
