// Package kernel holds the inner loops that run on vector units.
//
// Each kernel has a portable Go form, which states its contract, and AVX2 and AVX-512 forms, which
// the module in gen generates. The exported functions pick the form. They pass the vector forms
// only whole vectors, in chunks of bounded size, since assembly cannot be preempted.
package kernel

//go:generate go run -C gen . -out ../vector_amd64.s -stubs ../vector_amd64.go -pkg kernel

import (
	"fmt"
	"slices"

	"selfimprove/core/internal/host"
)

// A Level is a set of vector instructions.
type Level int

const (
	Off Level = iota
	AVX2
	AVX512
)

var levelNames = []string{"off", "avx2", "avx512"}

func (l Level) String() string { return levelNames[l] }

const (
	// group is a multiple of every level's lanes.
	group = 16
	// chunk is the most items of one call into assembly: some tens of microseconds.
	chunk = 1 << 15
)

// forms are the kernels of one level.
type forms struct {
	level    Level
	wide     sorting[int64]
	narrow   sorting[int32]
	encode   [layouts]func(dst []int64, src []byte, c Codec) Summary
	decode   [layouts]func(dst []byte, keys []int64, c Codec)
	pack     func(words []int64, first int, origin int64, dropped, indexBits uint)
	unpack   func(dst, words []int64, indexMask int64)
	tied     func(words, next []int64, indexMask int64) uint64
	slopes   func(words, next []int64) (rises, falls int)
	blend    func(dst []float64, ends []int32, ofStart, ofEnd, offset, divisor float64)
	series   func(dst []int64, first, step int64)
	zeros    func(dst []int32, set []uint64, first int32) int
	encode32 func(dst, src []int32, c Codec) (absent int)
	decode32 func(dst, keys []int32, c Codec)
	toNarrow func(dst []int32, words []int64, origin int64)
	toWide   func(dst []int64, words []int32, origin int64)
	scan     func(doubts []uint32, first, ahead int, corners []Corner, points []Point, relative, absolute float64)
	judge    func(edges []int32, corners []Corner, points []Point, relative, absolute float64) (legal, illegal uint64)
	probe    func(walkers, corners []Corner, points []Point, relative, absolute float64) (inside, beyond0, beyond1, beyond2 uint64)
	flips    func(suspects, edges []int32, chosen uint64, corners []Corner, cornerOf []int32) int
	emit     func(triangles [][3]int32, corners, ahead []Corner, labels, rows []int32, first int) int
	link     func(neighbors [][3]int32, corners, ahead []Corner, own, rows []int32) int
	turn     func(row []int32, at, first, laps *[StarCount]int32, corners []Corner)
	measure  func(cells *Cells, stars *Stars, chosen []uint8, sides int, points []Point)
	weigh    func(out *Verdicts, trials []Trial, queries []Point, triangles [][3]int32, points []Point, least float64)
	fetch    func(dst, points []Point, items, ahead []int32, nowhere *Point) int
	prefetch func(data []byte)
}

var portable = forms{
	level:    Off,
	wide:     portableSorting[int64](),
	narrow:   portableSorting[int32](),
	encode:   encodePortable,
	decode:   decodePortable,
	pack:     packPortable,
	unpack:   unpackPortable,
	tied:     tiedPortable,
	slopes:   slopesPortable,
	series:   seriesPortable,
	blend:    blendPortable,
	zeros:    zerosPortable,
	encode32: encodeNarrowPortable,
	decode32: decodeNarrowPortable,
	toNarrow: narrowPortable,
	toWide:   widenPortable,
	scan:     scanPortable,
	judge:    judgePortable,
	probe:    probePortable,
	flips:    flipsPortable,
	emit:     emitPortable,
	link:     linkPortable,
	turn:     turnPortable,
	measure:  measurePortable,
	weigh:    weighPortable,
	fetch:    fetchPortable,
	prefetch: func([]byte) {},
}

var (
	supported        = append([]forms{portable}, vectorForms()...)
	active, capError = capped(host.Getenv("SELFIMPROVE_SIMD"))
)

// capped returns the best kernels that the processor supports, up to the level of that name.
func capped(name string) (forms, error) {
	best := len(supported) - 1
	if name == "" {
		return supported[best], nil
	}
	level := slices.Index(levelNames, name)
	if level < 0 {
		return portable, fmt.Errorf("SELFIMPROVE_SIMD is %q, but must be off, avx2 or avx512", name)
	}
	return supported[min(level, best)], nil
}

// CapError tells what is wrong with SELFIMPROVE_SIMD, if anything.
func CapError() error { return capError }

// Current returns the level in use.
func Current() Level { return active.level }

// Levels switches to each level that the processor supports in turn, for tests:
//
//	for level := range kernel.Levels { … }
//
// No kernel may be running when the level changes.
func Levels(yield func(Level) bool) {
	defer func(before forms) { active = before }(active)
	for _, active = range supported {
		if !yield(active.level) {
			return
		}
	}
}

// whole returns how many of n items the next call into assembly takes.
func whole(n int) int { return min(n&^(group-1), chunk) }
