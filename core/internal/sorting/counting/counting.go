// Package counting sorts integers of one or two bytes by counting each value.
package counting

// A Digit holds the bits of a value. Values are ordered by their bits XOR a mask called flip, which accounts
// for their sign and for the direction of the sort.
type Digit interface{ uint8 | uint16 }

// Passes is the work for each value, in the passes of package vsort.
const Passes = 5

// Values returns how many counts a sort needs.
func Values[D Digit]() int { return int(^D(0)) + 1 }

func count[D Digit](counts []int32, values []D) {
	clear(counts)
	for _, value := range values {
		counts[value]++
	}
}

// Argsort writes the stable order of the values.
func Argsort[D Digit](order []int64, values []D, flip D, counts []int32) {
	counts = counts[:Values[D]()]
	count(counts, values)
	var start int32
	for rank := range counts {
		value := D(rank) ^ flip
		counts[value], start = start, start+counts[value]
	}
	for i, value := range values {
		position := counts[value]
		order[position], counts[value] = int64(i), position+1
	}
}

// Sort writes the values in order.
func Sort[D Digit](sorted, values []D, flip D, counts []int32) {
	counts = counts[:Values[D]()]
	count(counts, values)
	for rank := range counts {
		value := D(rank) ^ flip
		run := sorted[:counts[value]]
		for i := range run {
			run[i] = value
		}
		sorted = sorted[len(run):]
	}
}
