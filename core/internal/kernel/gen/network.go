package main

import (
	"fmt"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// largestNetwork is the most vectors that one sorting network takes. A larger one would not stay in the cache of decoded instructions.
const largestNetwork = 16

// within masks the lanes of the given row, which is one vector of the input, whose position is below count.
func within(x isa, count vector, row int) mask {
	return x.greater(count, perLane(x, func(lane int) int { return row*x.lanes() + lane }))
}

// sortedBlock sorts the words of some vectors.
func sortedBlock(x isa, vectors []vector) block {
	columnBits, allBits := log2(len(vectors)), log2(len(vectors)*x.lanes())
	b := block{x: x, vectors: vectors, vectorBits: span(0, columnBits), laneBits: span(columnBits, allBits)}
	b.sortColumns()
	var stages []stage
	for bit := columnBits; bit < allBits; bit++ {
		stages = append(append(stages, stage{bit, true}), halvings(bit)...)
	}
	b.run(stages)
	return b
}

// network emits a sort of up to that many vectors of words. Except in the smallest network there
// are more than half that many, so the first half of the rows needs no mask.
//
// A masked store is slow in AVX2, at some twenty cycles on Zen 3. So the larger networks write to
// the stack, and copy the first half of the words and the last half, which overlap.
func network(x isa, rows int) {
	function(x, fmt.Sprint("sort", rows*x.lanes()), "("+slicesOf(x, "dst, src")+")")
	src, dst, n, half := Mem{Base: base("src")}, Mem{Base: base("dst")}, length("src"), rows/2
	count, padding := x.broadcast(n), largest(x)
	fetch := func(from, to int) (vectors []vector) {
		for row := from; row < to; row++ {
			if rows > 2 && row < half {
				vectors = append(vectors, load(x, rowAt(x, src, row)))
			} else {
				vectors = append(vectors, x.loadSome(rowAt(x, src, row), within(x, count, row), padding))
			}
		}
		return vectors
	}
	if rows == 2 || x.lanes()*x.width() == 64 {
		b := sortedBlock(x, fetch(0, rows))
		for row, v := range b.rows() {
			if rows > 2 && row < half {
				store(v, rowAt(x, dst, row))
			} else {
				x.storeSome(v, within(x, count, row), rowAt(x, dst, row))
			}
		}
		finish()
		return
	}

	stack := alignedStack(x, rows)
	put := func(first int, vectors []vector) {
		for i, v := range vectors {
			store(v, rowAt(x, stack, first+i))
			if first+i < half {
				store(v, rowAt(x, dst, first+i))
			}
		}
	}
	if rows <= x.registers() {
		b := sortedBlock(x, fetch(0, rows))
		put(0, b.rows())
	} else {
		sortInHalves(x, half, stack, fetch, put)
	}
	for row := -half; row < 0; row++ {
		store(load(x, rowAt(x, at(x, stack.Base, n), row)), rowAt(x, at(x, dst.Base, n), row))
	}
	finish()
}

// fullNetwork emits the largest network for words that fill it, which saves AVX2 its masks and copies.
func fullNetwork(x isa) {
	function(x, "sortFull", "("+slicesOf(x, "dst, src")+")")
	src, dst := Mem{Base: base("src")}, Mem{Base: base("dst")}
	sortInHalves(x, largestNetwork/2, dst, func(from, to int) (vectors []vector) {
		for row := from; row < to; row++ {
			vectors = append(vectors, load(x, rowAt(x, src, row)))
		}
		return vectors
	}, func(first int, vectors []vector) {
		for i, v := range vectors {
			store(v, rowAt(x, dst, first+i))
		}
	})
	finish()
}

// sortInHalves sorts twice the vectors that the registers hold, while one half waits in memory.
func sortInHalves(x isa, half int, scratch Mem, fetch func(from, to int) []vector, put func(first int, rows []vector)) {
	waiting := func(i int) Mem { return rowAt(x, scratch, half+i) }
	for i, v := range sortedBlock(x, fetch(half, 2*half)).vectors {
		store(v, waiting(half-1-i))
	}
	low := sortedBlock(x, fetch(0, half))
	for i, v := range low.vectors {
		var high vector
		low.vectors[i], high = x.order(v, x.mirror(load(x, waiting(i)), x.lanes()-1))
		store(high, waiting(i))
	}
	high := block{x: x, vectorBits: slices.Clone(low.vectorBits), laneBits: slices.Clone(low.laneBits)}
	stages := halvings(log2(half * x.lanes()))
	low.run(stages)
	put(0, low.rows())
	for i := range half {
		high.vectors = append(high.vectors, load(x, waiting(i)))
	}
	high.run(stages)
	put(half, high.rows())
}

// alignedStack returns stack space for that many vectors, none of which crosses a cache line.
func alignedStack(x isa, rows int) Mem {
	bytes := x.lanes() * x.width()
	start := addressOf(AllocLocal((rows + 1) * bytes).Offset(bytes - 1))
	ANDQ(I8(-bytes), start)
	return Mem{Base: start}
}
