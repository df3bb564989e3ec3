// Gen writes the AVX2 and AVX-512 kernels of package kernel.
//
// Each kernel is described once, against the isa interface, and emitted for both
// instruction sets. Its contract is stated on its portable Go form in package kernel.
package main

import (
	. "github.com/mmcloughlin/avo/build"
)

func main() {
	ConstraintExpr("amd64")
	for _, x := range []isa{avx2{}, narrowAVX2{}, avx512{}, narrowAVX512{}} {
		for rows := 2; rows <= largestNetwork; rows *= 2 {
			network(x, rows)
		}
		partition(x)
		compact(x)
		merge(x)
	}
	// These are single passes over memory, for which AVX-512 uses the AVX2 form.
	between(avx2{})
	between(narrowAVX2{})
	encodeNarrow(narrowAVX2{})
	decodeNarrow(narrowAVX2{})
	zeros(narrowAVX2{})
	encode(avx2{}, 1, false)
	encode(avx2{}, 2, false)
	encode(avx2{}, 2, true)
	slopes(avx2{})
	series(avx2{})
	blend(avx2{})
	fullNetwork(avx2{})
	fullNetwork(narrowAVX2{})
	gather(4)
	gather(8)
	fetch()
	prefetch()
	flips()
	emit()
	link()
	turn()
	for _, x := range []wideISA{avx2{}, avx512{}} {
		for _, width := range []int{4, 8} {
			for _, float := range []bool{false, true} {
				encode(x, width, float)
				decode(x, width, float)
			}
		}
		pack(x)
		unpack(x)
		tied(x)
		narrow(x)
		widen(x)
		scan(x)
		judge(x)
		probe(x)
		measure(x)
		weigh(x)
	}
	Generate()
}
