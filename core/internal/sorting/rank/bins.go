package rank

import "math"

// Bins writes the quantile bin of each item to out[item], for an ascending order. Missing items get NaN.
// If the largest value is +∞, all its items go in the last bin, even where an edge is infinite too.
//
// It needs no arithmetic on the values. Edge k lies at the position k(n − 1)/bins of the order, on a value or
// between two. So the edge is below a value exactly if it lies before the first position that has that value.
func Bins(out []float64, s Sorted, bins int, endsInInfinity bool) {
	assignBins(out, s.Present, s.Tied, bins)
	if endsInInfinity {
		first := len(s.Present) - 1
		for first > 0 && s.Tied.tiesWithNext(first-1) {
			first--
		}
		assign(out, s.Present[first:], float64(bins-1))
	}
	assign(out, s.Missing, math.NaN())
}

func assignBins(out []float64, order []int64, tied TieSet, bins int) {
	last, count := int64(len(order)-1), int64(bins)
	bin, edge := int64(0), last // edge is the position of the bin's upper edge, multiplied by bins
	for i, item := range order {
		out[item] = float64(bin)
		if next := int64(i+1) * count; next > edge && !tied.tiesWithNext(i) && last > 0 {
			bin = (next - 1) / last
			edge = (bin + 1) * last
		}
	}
}
