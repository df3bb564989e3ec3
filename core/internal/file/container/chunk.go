package container

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
)

const (
	// maxCount makes a byte plane one zstd block, so that each plane gets its own entropy code.
	maxCount = 1 << 17
	// maxWidth lets one load of 8 bytes hold a field, at whichever bit it starts.
	maxWidth = 56
)

func fieldBytes(count, width int) int { return count*width/8 + 8 }

func wellFormed(chunk *schema.ChunkT) bool {
	switch count, planes := int(chunk.Count), len(chunk.Planes); {
	case count <= 0 || count > maxCount:
		return false
	case planes > 0:
		return planes%count == 0 && planes/count <= 8
	default:
		return chunk.Width <= maxWidth && len(chunk.Fields) == fieldBytes(count, int(chunk.Width))
	}
}

// toFields packs the stored numbers, unless they are too far apart.
func (w *Writer) toFields(chunk *schema.ChunkT) bool {
	base := slices.Min(w.stored)
	width := bits.Len64(uint64(slices.Max(w.stored) - base))
	if width > maxWidth {
		return false
	}
	w.buffer = mem.Zeroed(w.buffer, fieldBytes(len(w.stored), width))
	for i, number := range w.stored {
		word := w.buffer[i*width/8:]
		binary.LittleEndian.PutUint64(word, uint64(word[0])|uint64(number-base)<<(i*width%8))
	}
	chunk.Fields, chunk.Width, chunk.Base = w.buffer, byte(width), base
	return true
}

// fromFields fills in the values, and returns the bits that did not fit in a T.
func fromFields[T Integer](values []T, chunk *schema.ChunkT) (lost int64) {
	fields, width, base := chunk.Fields, uint(chunk.Width), chunk.Base
	if width == 0 {
		values[0] = T(base)
		for done := 1; done < len(values); done *= 2 {
			copy(values[done:], values[:done])
		}
		return base ^ int64(T(base))
	}
	mask, bit := uint64(1)<<width-1, uint(0)
	for i := range values {
		v := base + int64(binary.LittleEndian.Uint64(fields[bit/8:bit/8+8])>>(bit%8)&mask)
		values[i], lost, bit = T(v), lost|(v^int64(T(v))), bit+width
	}
	return lost
}

func (w *Writer) toPlanes(chunk *schema.ChunkT) {
	union := int64(1)
	for i, number := range w.stored {
		w.stored[i] = number<<1 ^ number>>63
		union |= w.stored[i]
	}
	count, planes := len(w.stored), (bits.Len64(uint64(union))+7)/8
	w.buffer = mem.Sized(w.buffer, planes*count)
	for plane := range planes {
		for i, zigzag := range w.stored {
			w.buffer[plane*count+i] = byte(zigzag >> (8 * plane))
		}
	}
	chunk.Planes = w.buffer
}

// fromPlanes fills in the values after those that are done, and returns the bits that did not
// fit in a T.
func fromPlanes[T Integer](values []T, done int, chunk *schema.ChunkT) (lost int64) {
	var stage [1024]uint64 // fits in the L1 cache
	planes, count, lag := chunk.Planes, int(chunk.Count), int(chunk.Lag)
	for from := 0; from < count; from += len(stage) {
		part := stage[:min(len(stage), count-from)]
		clear(part)
		for at, shift := from, 0; at < len(planes); at, shift = at+count, shift+8 {
			for i, b := range planes[at:][:len(part)] {
				part[i] |= uint64(b) << (shift & 63)
			}
		}
		for _, zigzag := range part {
			v := int64(zigzag>>1) ^ -int64(zigzag&1)
			if lag > 0 && done >= lag {
				v += int64(values[done-lag])
			}
			values[done], lost, done = T(v), lost|(v^int64(T(v))), done+1
		}
	}
	return lost
}
