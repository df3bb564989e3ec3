package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	flatbuffers "github.com/google/flatbuffers/go"

	"selfimprove/core"
	"selfimprove/core/internal/file/schema"
)

func finished(t *testing.T, w *Writer) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := w.Finish(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func read[T Integer](file []byte, array *schema.ArrayT) (values []T, err error) {
	err = Read(bytes.NewReader(file), math.MaxInt64, func(r *Reader) error {
		values = Get[T](r, array)
		return nil
	})
	return values, err
}

func roundTrips[T Integer](t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for width := range 65 {
		if testing.Short() && width%8 != 0 {
			continue
		}
		values, base := make([]T, random.IntN(1500)), random.Uint64()
		for i := range values {
			values[i] = T(base + random.Uint64()>>(64-width))
		}
		w, arrays := NewWriter(), []*schema.ArrayT{}
		w.ChunkLength = []int{97, 1025, maxCount}[width%3]
		for _, coding := range []Coding{Packed, Bytewise, Steps, pairwise} {
			arrays = append(arrays, Put(w, values, coding))
		}
		if chunks := (len(values) + w.ChunkLength - 1) / w.ChunkLength; int(w.blocks) != len(arrays)*chunks {
			t.Fatalf("%d blocks for arrays of %d chunks", w.blocks, chunks)
		}
		file := finished(t, w)
		for coding, array := range arrays {
			if got, err := read[T](file, array); err != nil || !slices.Equal(got, values) {
				t.Fatalf("%T of %d bits in coding %d came back changed: %v", base, width, coding, err)
			}
		}
	}
}

func TestArraysComeBackInEveryCoding(t *testing.T) {
	roundTrips[int8](t)
	roundTrips[int16](t)
	roundTrips[int32](t)
	roundTrips[int64](t)
}

func TestAnArrayMayOutgrowAnyMessage(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a million integers")
	}
	values := make([]int64, 9*maxCount+1) // beyond what is allocated on trust, too
	for i := range values {
		values[i] = int64(i) << 40
	}
	w := NewWriter()
	array := Put(w, values, Steps)
	if got, err := read[int64](finished(t, w), array); err != nil || !slices.Equal(got, values) {
		t.Fatalf("it came back changed: %v", err)
	}
}

// withChunk returns a file of one chunk, whose header declares a terabyte.
func withChunk(t *testing.T, pack func(*flatbuffers.Builder) flatbuffers.UOffsetT) []byte {
	w := NewWriter()
	w.addBlock(pack, 1<<40)
	return finished(t, w)
}

// These bytes are worked out from the schema, and are the same on every processor.
func TestChunksMeanWhatTheSchemaSays(t *testing.T) {
	for _, c := range []struct {
		chunk schema.ChunkT
		want  []int32
	}{
		{schema.ChunkT{Count: 3, Planes: []byte{1, 4, 0x58, 0, 0, 2}}, []int32{-1, 2, 300}},
		{schema.ChunkT{Count: 4, Planes: []byte{20, 40, 1, 2}, Lag: 2}, []int32{10, 20, 9, 21}},
		{schema.ChunkT{Count: 3, Width: 5, Base: -1, Fields: []byte{0b111_00001, 0b0_00100_11, 0, 0, 0, 0, 0, 0, 0}}, []int32{0, 30, 3}},
		{schema.ChunkT{Count: 3, Base: 7, Fields: make([]byte, 8)}, []int32{7, 7, 7}},
	} {
		got, err := read[int32](withChunk(t, c.chunk.Pack), &schema.ArrayT{Length: int64(len(c.want))})
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("got %v and %v, want %v", got, err, c.want)
		}
	}
}

func TestLiesAreRefusedAndCostNoMemory(t *testing.T) {
	three := (&schema.ChunkT{Count: 3, Planes: []byte{1, 2, 3}}).Pack
	whole := withChunk(t, three)
	sealed := func(body []byte, unpacked uint64) []byte { return append(encodeHeader(body, unpacked), body...) }
	withFrame := func(frame []byte) []byte {
		return sealed(append(binary.LittleEndian.AppendUint32(nil, uint32(len(frame))), frame...), 1<<40)
	}
	longBody := slices.Clone(whole)
	binary.LittleEndian.PutUint64(longBody[16:], 1<<40)
	binary.LittleEndian.PutUint32(longBody[32:], headerSum(longBody))
	const zstdMagic = "\x28\xb5\x2f\xfd"
	zeros := strings.Repeat("\x02\x00\x10\x00", 1<<13) + "\x03\x00\x10\x00" // runs of 128 KiB

	for _, c := range []struct {
		want   string
		file   []byte
		length int64
	}{
		{"truncated", longBody, 3},
		{"a block is missing", sealed(nil, 100), 3},
		{"cut short", sealed([]byte{1, 0}, 100), 3},
		{"impossible length", sealed([]byte{0xff, 0xff, 0xff, 0xff, 0}, 100), 3},
		{"does not decompress", withFrame([]byte("not a frame")), 3},
		{"does not decompress", withFrame([]byte(zstdMagic + "\xe0\x00\x00\x00\x40\x00\x00\x00\x00" + zeros)), 3}, // declares 1 GiB
		{"does not decompress", withFrame([]byte(zstdMagic + "\x00\x38" + zeros)), 3},                             // and does not
		{"an offset leads outside", withFrame(NewWriter().encoder.EncodeAll([]byte{0xf0, 0xff, 0xff, 0x7f}, nil)), 3},
		{"more than its header declares", sealed(whole[headerSize:], 30), 3},
		{"longer than the file", whole, -1},
		{"longer than the file", whole, 1 << 50},
		{"does not hold what it declares", whole, 1 << 36},
		{"do not add up", whole, 2},
		{"does not hold what it declares", withChunk(t, (&schema.ChunkT{Count: 2, Planes: []byte{1, 2, 3}}).Pack), 2},
		{"does not hold what it declares", withChunk(t, (&schema.ChunkT{Count: 99, Width: 1, Fields: make([]byte, 8)}).Pack), 99},
		{"does not hold what it declares", withChunk(t, (&schema.ChunkT{Count: 1 << 31, Fields: make([]byte, 8)}).Pack), 1 << 31},
		{"too large for its field", withChunk(t, (&schema.ChunkT{Count: 1, Planes: []byte{0, 0, 0, 0, 1}}).Pack), 1},
		{"too large for its field", withChunk(t, (&schema.ChunkT{Count: 1, Base: 1 << 31, Fields: make([]byte, 8)}).Pack), 1},
		{"too large for its field", withChunk(t, (&schema.ChunkT{Count: 1, Width: 1, Base: 1 << 31, Fields: make([]byte, 8)}).Pack), 1},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read[int32](c.file, &schema.ArrayT{Length: c.length})
		runtime.ReadMemStats(&after)
		if !errors.Is(err, core.ErrFile) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 32<<20 {
			t.Errorf("%q took %d bytes", c.want, allocated)
		}
	}
}
