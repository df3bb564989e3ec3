package kernel

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
)

// sizes cover every tail of a vector and of a network, and the seams between chunks.
var sizes = func() (s []int) {
	for n := range 270 {
		s = append(s, n)
	}
	return append(s, 1000, chunk-1, chunk, chunk+9, 3*chunk+101)
}()

// randomWords mixes wide words, ties and the extremes.
func randomWords(random *rand.Rand, n int) []int64 {
	words := make([]int64, n)
	for i := range words {
		words[i] = [...]int64{int64(random.Uint64()), random.Int64N(9) - 4, Absent, math.MinInt64}[max(random.IntN(8)-4, random.IntN(2))]
	}
	return words
}

// fenced returns n words between canaries, and a test that those are intact.
func fenced[W Word](t *testing.T, n int) (words []W, check func()) {
	const margin, canary = 32, 0x5ca1ab1e
	all := slices.Repeat([]W{canary}, n+2*margin)
	return all[margin : margin+n], func() {
		t.Helper()
		if outside := slices.Concat(all[:margin], all[margin+n:]); slices.Min(outside) != canary || slices.Max(outside) != canary {
			t.Fatalf("wrote outside its %d words", n)
		}
	}
}

func sorted[W Word](words []W) []W { return slices.Sorted(slices.Values(words)) }

func expect[W Word](t *testing.T, kernel string, got, want []W) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s is wrong at level %v, for %d words of %T", kernel, Current(), len(want), W(0))
	}
}

// checkWordKernels compares every kernel on words with its plain meaning.
func checkWordKernels(t *testing.T, words []int64, cut int) {
	checkSorting(t, words, cut)
	narrow := make([]int32, len(words))
	for i, word := range words {
		narrow[i] = int32(word>>32) ^ int32(word&7) ^ 7 // keeps the ties, and the largest word
	}
	checkSorting(t, narrow, cut)
	checkPacking(t, words, append(slices.Clip(words), 0)[cut])
}

func checkSorting[W Word](t *testing.T, words []W, cut int) {
	dst, intact := fenced[W](t, len(words))
	defer intact()
	want := sorted(words)

	if len(words) <= NetworkSize[W]() {
		SortSmall(dst, words)
		expect(t, "SortSmall", dst, want)
		copy(dst, words)
		SortSmall(dst, dst)
		expect(t, "SortSmall in place", dst, want)
	}

	pivot := append(slices.Clip(words), 0)[cut]
	low := Partition(dst, words, pivot)
	below, _ := slices.BinarySearch(want, pivot)
	expect(t, "Partition", sorted(dst[:low]), want[:below])
	expect(t, "Partition", sorted(dst[low:]), want[below:])

	a, b := sorted(words[:cut]), sorted(words[cut:])
	Merge(dst, a, b)
	expect(t, "Merge", dst, want)
	copy(dst[cut:], b)
	Merge(dst, a, dst[cut:])
	expect(t, "Merge in place", dst, want)

	copy(dst, words)
	expect(t, "Compact", dst[:Compact(dst)], slices.DeleteFunc(slices.Clone(words), func(w W) bool { return w == Largest[W]() }))

	if network := NetworkSize[W](); len(words) >= network {
		copy(dst, words)
		SortFull(dst)
		expect(t, "SortFull", dst, append(slices.Sorted(slices.Values(words[:network])), words[network:]...))
	}

	order := make([]int32, len(words))
	for i := range order {
		order[i] = int32((i*i + cut) % len(words))
		want[i] = words[order[i]]
	}
	Gather(dst, words, order, order[cut:])
	expect(t, "Gather", dst, want)
}

func checkPacking(t *testing.T, words []int64, origin int64) {
	dst, intact := fenced[int64](t, len(words))
	defer intact()
	copy(dst, words)
	want := slices.Clone(words)
	Pack(dst, 5, origin, 21, 20)
	packPortable(want, 5, origin, 21, 20)
	expect(t, "Pack", dst, want)
	Unpack(dst, dst, 1<<20-1)
	unpackPortable(want, want, 1<<20-1)
	expect(t, "Unpack", dst, want)

	narrow := make([]int32, len(words))
	copy(dst, words)
	Narrow(mem.View[int32](dst), dst, origin)
	narrowPortable(narrow, words, origin)
	expect(t, "Narrow in place", mem.View[int32](dst)[:len(dst)], narrow)
	Widen(dst, narrow, origin)
	widenPortable(want, narrow, origin)
	expect(t, "Widen", dst, want)
}

func checkCodecs(t *testing.T, words []int64, flip int64) {
	for layout := range layouts {
		c := Codec{Mask: -1, Offset: -1, Flip: flip}
		if layout >= Float16 {
			magnitude := int64(1)<<(8*layout.Width()-1) - 1
			c = Codec{Mask: magnitude, Infinity: magnitude - magnitude/8, Flip: flip}
		}
		values := mem.Bytes(words)[:len(words)*layout.Width()]
		keys, intact := fenced[int64](t, len(words))
		want := make([]int64, len(words))
		if got, twin := Encode(keys, values, layout, c), encodePortable[layout](want, values, c); got != twin {
			t.Fatalf("layout %d at level %v: summary %v, want %v", layout, Current(), got, twin)
		}
		expect(t, "Encode", keys, want)
		intact()

		got, twin := mem.Bytes(make([]int64, len(words))), mem.Bytes(make([]int64, len(words)))
		Decode(got[:len(values)], keys, layout, c)
		decodePortable[layout](twin, keys, c)
		if !bytes.Equal(got, twin) {
			t.Fatalf("Decode of layout %d is wrong at level %v, for %d words", layout, Current(), len(words))
		}
	}
}

// checkPasses compares the kernels that go once through some words with their twins.
func checkPasses(t *testing.T, words []int64) {
	n, halves := len(words), mem.View[int32](words)
	rises, falls := Slopes(words)
	wantRises, wantFalls := slopesPortable(words[:max(n-1, 0)], words[min(n, 1):])
	expect(t, "Slopes", []int64{int64(rises), int64(falls)}, []int64{int64(wantRises), int64(wantFalls)})
	for _, low := range []int64{-1, 2} {
		expect(t, "Between", []int64{int64(Between(words, low, 3)), int64(Between(halves, low, math.MaxInt32-1))},
			[]int64{int64(betweenPortable(words[:min(n, TiedSpan)], low, 3)), int64(betweenPortable(halves[:min(2*n, TiedSpan)], low, math.MaxInt32-1))})
	}

	dst, intact := fenced[int64](t, n)
	defer intact()
	want := make([]int64, n)
	Series(dst, 1<<40, -3)
	seriesPortable(want, 1<<40, -3)
	expect(t, "Series", dst, want)
	Blend(mem.View[float64](dst), halves, 0.5, 1, 7.5, 3)
	blendPortable(mem.View[float64](want), halves, 0.5, 1, 7.5, 3)
	expect(t, "Blend", dst, want)

	got, twin := mem.View[int32](dst), mem.View[int32](want)
	set := mem.View[uint64](words)[:n/32]
	expect(t, "Zeros", got[:Zeros(got, set, 5)], twin[:zerosPortable(twin, set, 5)])
	for _, c := range []Codec{{Mask: math.MaxInt32, Infinity: 0x7f800000, Flip: -int64(n % 2)}, {Mask: -1, Infinity: math.MaxInt32, Flip: math.MinInt32}} {
		expect(t, "EncodeNarrow", []int64{int64(EncodeNarrow(got, halves, c))}, []int64{int64(encodeNarrowPortable(twin, halves, c))})
		expect(t, "EncodeNarrow", got, twin)
		DecodeNarrow(got, got, c)
		decodeNarrowPortable(twin, twin, c)
		expect(t, "DecodeNarrow", got, twin)
	}
}

func TestKernels(t *testing.T) {
	for range Levels {
		random := rand.New(rand.NewPCG(1, 1))
		for _, n := range sizes {
			words := randomWords(random, n)
			checkWordKernels(t, words, random.IntN(n+1))
			checkCodecs(t, words, -int64(n%2))
			checkPasses(t, words)
		}
	}
}

func FuzzKernels(f *testing.F) {
	f.Add(mem.Bytes(randomWords(rand.New(rand.NewPCG(2, 2)), 70)), uint(30))
	f.Fuzz(func(t *testing.T, data []byte, cut uint) {
		words := make([]int64, len(data)/8)
		copy(mem.Bytes(words), data)
		for range Levels {
			checkWordKernels(t, words, int(cut%uint(len(words)+1)))
			checkCodecs(t, words, -int64(cut%2))
		}
	})
}

// A network that sorts zeros and ones sorts anything, and those are the inputs that it fails on.
func TestNetworksSortZerosAndOnes(t *testing.T) {
	for range Levels {
		sortZerosAndOnes[int64](t)
		sortZerosAndOnes[int32](t)
	}
}

func sortZerosAndOnes[W Word](t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		words, density := make([]W, 1+random.IntN(NetworkSize[W]())), random.Float64()
		for i := range words {
			words[i] = W(density + random.Float64())
		}
		want := sorted(words)
		SortSmall(words, words)
		expect(t, "SortSmall", words, want)
	}
}

func TestTiedFindsOnePairAnywhere(t *testing.T) {
	for level := range Levels {
		for _, n := range []int{20, TiedSpan, TiedSpan + 1, TiedSpan + 9} {
			words := make([]int64, n)
			for pair := range n - 1 {
				for i := range words {
					words[i] = int64(i)<<8 | int64(i)
				}
				words[pair+1] -= 1 << 8
				if got := Tied(words, 1<<8-1); got != 1<<pair {
					t.Fatalf("level %v: Tied is %x with the pair at %d of %d", level, got, pair, n)
				}
			}
		}
	}
}

func TestCap(t *testing.T) {
	for i, name := range levelNames {
		if f, err := capped(name); err != nil || int(f.level) != min(i, len(supported)-1) {
			t.Errorf("cap %s gives %v, %v", name, f.level, err)
		}
	}
	if _, err := capped("sse"); err == nil {
		t.Error("an unknown cap is accepted")
	}
}
