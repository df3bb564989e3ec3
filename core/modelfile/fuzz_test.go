package modelfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

const fuzzCap = 1 << 20

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// refusedOrRight loads a file. A model that comes of it must then answer rightly, on the feed
// that it may have been trained on and on others, and must save files that load.
func refusedOrRight(t *testing.T, file []byte, f feed) (accepted bool) {
	model, err := Load(bytes.NewReader(file), Options{MaxBytes: fuzzCap, Records: records})
	if err != nil {
		if !errors.Is(err, core.ErrFile) && !errors.Is(err, core.ErrInvalid) { // the latter for other records
			t.Fatal(err)
		}
		return false
	}
	switch s, sorts := model.(*sorter.Sorter); {
	case !sorts:
		f.kind, f.n = points, min(f.n, steadyPoints.n)
	case f.kind == points || f.kind == sorter.Record && s.Records().Size == 0:
		f.kind = sorter.Float64
	}
	f.torus = f.torus && f.kind == points && model.Report().Method != lifecycle.Entropy
	random := geotest.Random(uint64(len(file)))
	next := f.start(1)
	for range oneOf(random, 1, 1, 1, 1, 2, 2, 2, 3, 4, 36) { // the most reaches every periodic update
		next().solve(t, model)
	}
	other := feed{kind: f.kind, n: oneOf(random, 0, 1, f.n/2, f.n+9), noise: oneOf(random, 0, 0.1, 9), idStep: oneOf[int64](random, 0, 1, 1e12)}
	other.start(2)().solve(t, model)
	loaded(t, saved(t, model))
	must(t, model.Freeze())
	if next().solve(t, model).Phase != lifecycle.Frozen {
		t.Fatal("not frozen")
	}
	return true
}

func pick(which uint8) golden { return goldens[int(which)%len(goldens)] }

// FuzzLoad changes the bytes of files. With reseal it mends the checksums, and so reaches the
// blocks and their compression.
func FuzzLoad(f *testing.F) {
	for i, g := range goldens {
		f.Add(g.file(f), uint8(i), i%2 == 0)
	}
	f.Fuzz(func(t *testing.T, file []byte, which uint8, reseal bool) {
		if reseal && len(file) >= headerSize {
			file = sealed(1, file[headerSize:], fuzzCap)
		}
		refusedOrRight(t, file, pick(which).feed)
	})
}

// mapBlocks changes the contents of each block of a body. A length beyond the end means the rest.
func mapBlocks(body []byte, change func([]byte) []byte) (changed []byte) {
	for len(body) >= 4 {
		end := 4 + min(int(binary.LittleEndian.Uint32(body)), len(body)-4)
		block := change(body[4:end])
		changed, body = append(binary.LittleEndian.AppendUint32(changed, uint32(len(block))), block...), body[end:]
	}
	return changed
}

func decompressed(t testing.TB, file []byte) []byte {
	return mapBlocks(file[headerSize:], func(frame []byte) []byte {
		message, err := zstd.DecodeTo(nil, frame)
		must(t, err)
		return message
	})
}

func compressed(messages []byte) []byte {
	return sealed(1, mapBlocks(messages, func(message []byte) []byte { return zstd.EncodeTo(nil, message) }), fuzzCap)
}

// FuzzMessages changes the flatbuffers, beneath the checksums and the compression.
func FuzzMessages(f *testing.F) {
	for i, g := range goldens {
		f.Add(decompressed(f, g.file(f)), uint8(i))
	}
	f.Fuzz(func(t *testing.T, messages []byte, which uint8) {
		refusedOrRight(t, compressed(messages), pick(which).feed)
	})
}

// forge changes a few fields of a file, in ways that often leave it plausible.
func forge(t *testing.T, file []byte, random *rand.Rand) []byte {
	f := takeApart(t, file)
	integer := func(near int64) int64 {
		return oneOf(random, near-1, near+1, near^1<<random.IntN(64), 0, 1, -1, random.Int64N(70), math.MaxInt32, math.MaxInt64, math.MinInt64)
	}
	for range 1 + random.IntN(4) {
		var all []reflect.Value
		f.each(func(_ string, field reflect.Value) {
			all = append(all, field)
			if isArray(field) && !field.IsNil() {
				all = append(all, field, field)
			}
		})
		switch field := oneOf(random, all...); {
		case isArray(field):
			f.changeArray(field, func(values []int64) []int64 {
				if len(values) == 0 {
					return []int64{integer(0)}
				}
				switch i, j := random.IntN(len(values)), random.IntN(len(values)); random.IntN(7) {
				case 0:
					values[i], values[j] = values[j], values[i]
				case 1:
					random.Shuffle(len(values), reflect.Swapper(values))
				case 2:
					copy(values[i:], values[j:])
				case 3:
					return values[:oneOf(random, 0, i, i&^1)]
				case 4:
					return append(values, slices.Repeat([]int64{integer(values[i])}, 1+j)...)
				default:
					values[i] = integer(values[i])
				}
				return values
			})
		case field.CanInt():
			field.SetInt(integer(field.Int()))
		case field.CanUint():
			field.SetUint(uint64(integer(int64(field.Uint()))))
		case field.CanFloat():
			field.SetFloat(oneOf(random, 0, 1, -1, random.Float64(), 1e300, math.Inf(1), math.NaN()))
		case field.Kind() == reflect.Bool:
			field.SetBool(!field.Bool())
		default:
			field.SetZero()
		}
	}
	return f.file(t, 1000)
}

// FuzzForgedModels has both solvers answer under models that no training could give.
func FuzzForgedModels(f *testing.F) {
	f.Add(uint8(0), uint64(0))
	f.Fuzz(func(t *testing.T, which uint8, seed uint64) {
		refusedOrRight(t, forge(t, pick(which).file(t), geotest.Random(seed)), pick(which).feed)
	})
}

func TestChangedFilesAreRefusedOrRight(t *testing.T) {
	for name, change := range map[string]func([]byte, *rand.Rand) []byte{
		"fields": func(file []byte, random *rand.Rand) []byte { return forge(t, file, random) },
		"messages": func(file []byte, random *rand.Rand) []byte {
			messages := decompressed(t, file)
			messages[len(messages)-1-random.IntN(1+random.IntN(len(messages)))] ^= 1 << random.IntN(8)
			return compressed(messages)
		},
	} {
		accepted, tries := 0, scaled(20, 2)*len(goldens)
		for seed := range tries {
			g := goldens[seed%len(goldens)]
			if refusedOrRight(t, change(g.file(t), geotest.Random(uint64(seed))), g.feed) {
				accepted++
			}
		}
		t.Logf("%s: %d of %d accepted", name, accepted, tries)
		if accepted < tries/10 || accepted > tries*9/10 {
			t.Errorf("%s: that tries only one of the two outcomes", name)
		}
	}
}
