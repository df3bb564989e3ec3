// Gen writes the AVX2 and AVX-512 kernels of package kernel.
//
// Each kernel is described once, against the isa interface, and emitted for both
// instruction sets. Its contract is stated on its pure-Go twin in package kernel.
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
		between(x)
	}
	for _, x := range []isa{narrowAVX2{}, narrowAVX512{}} {
		encodeNarrow(x)
		decodeNarrow(x)
		zeros(x)
	}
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
		for _, width := range []int{1, 2, 4, 8} {
			for _, float := range []bool{false, true} {
				if width > 1 || !float {
					encode(x, width, float)
				}
				if width >= 4 {
					decode(x, width, float)
				}
			}
		}
		pack(x)
		unpack(x)
		tied(x)
		slopes(x)
		series(x)
		blend(x)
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
