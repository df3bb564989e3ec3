package sorter

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/lifecycle"
)

// randomStrings share a prefix, then differ in few places, and end anywhere.
func randomStrings(random *rand.Rand, t Type, rounds, n, length int) Stack {
	alphabet := []uint32{0, 1, 'a', 'b', 0xff, 0x100, 0x10ffff, 0xffffffff}[:2+random.IntN(7)]
	var data []byte
	prefix := random.IntN(length)
	for range rounds * n {
		chars := make([]uint32, length)
		for i := range chars[:prefix+random.IntN(length-prefix+1)] {
			if chars[i] = 'p'; i >= prefix && random.IntN(1+length/8) == 0 {
				chars[i] = alphabet[random.IntN(len(alphabet))]
			}
		}
		for _, char := range chars {
			data = append(data, mem.Bytes([]uint32{char})[:t.alignment()]...)
		}
	}
	return Stack{lifecycle.Shape{Rounds: rounds, Items: n}, t, data, length * t.alignment()}
}

func TestStringsUnderEveryMethod(t *testing.T) {
	random := seeded(1)
	for _, method := range append(learning, lifecycle.General) {
		s := sorterWith(t, lifecycle.Options{Method: method})
		for i := range 40 { // one model meets both types, at many lengths, and numbers between
			if i == 30 {
				must(t, s.Freeze())
			}
			valueType := []Type{Bytes, Unicode}[i/7%2]
			r := calls[i%len(calls)].check(t, s, randomStrings(random, valueType, 10, 100+random.IntN(50), 1+random.IntN(150)))
			if i%7 == 1 && i < 35 && (r.Strategy == lifecycle.EntropyStrategy) != (method == lifecycle.Entropy) {
				t.Errorf("method %d, call %d: %+v", method, i, r)
			}
			if i%14 == 4 {
				call{}.check(t, s, iid(random, 100).stack(2))
			}
		}
	}
}

func TestOnlyWhatEveryStringSharesIsSkipped(t *testing.T) {
	const length = 100
	changedAt := func(i int) []byte {
		value := bytes.Repeat([]byte{'p'}, length)
		value[i]++
		return value
	}
	padded := append(bytes.Repeat([]byte{'p'}, 70), make([]byte, length-70)...)
	for i, c := range []struct {
		valueType          Type
		first, last, value []byte
		skipped            int
	}{
		{Bytes, changedAt(99), changedAt(90), changedAt(95), 90},
		{Bytes, changedAt(99), changedAt(90), changedAt(75), 75},
		{Unicode, changedAt(99), changedAt(90), changedAt(75), 72},
		{Bytes, changedAt(99), changedAt(90), padded[:70], 70},
		{Bytes, padded, padded, padded, length},
		{Bytes, changedAt(99), changedAt(90), changedAt(leastSkip - 1), 0},
		{Record, changedAt(99), changedAt(90), changedAt(95), 0},
	} {
		compared := -1
		whole := vlist.Order[[]byte]{Compare: func(a, b []byte) int { compared = len(a); return 0 }}
		v := []vlist.Entry[[]byte]{{Value: c.first}, {Value: c.last}}
		pastPrefix(whole, c.valueType, [][]byte{c.first, c.value}, v).Compare(c.first, padded[:70])
		if length-compared != c.skipped {
			t.Errorf("case %d skips %d bytes, want %d", i, length-compared, c.skipped)
		}
	}
}

func TestModelKeepsItsOwnStrings(t *testing.T) {
	in, s := randomStrings(seeded(2), Bytes, 40, 200, 12), sorterWith(t, byEntropy)
	lent := in
	lent.Data = slices.Clone(in.Data)
	must(t, s.TrainAdd(lent))
	slices.Reverse(lent.Data)
	expectStrategy(t, call{}.check(t, s, in), lifecycle.EntropyStrategy)
}

func TestBadWideInput(t *testing.T) {
	plain, records := sorterWith(t, lifecycle.Options{}), newCounter(t, byEntropy)
	stack := func(t Type, size int) Stack {
		return Stack{lifecycle.Shape{Rounds: 1, Items: 1}, t, make([]byte, 16)[:size], size}
	}
	_, noSize := NewForRecords(byEntropy, Records{Compare: slices.Compare[[]byte]})
	for i, err := range []error{noSize, plain.TrainAdd(stack(Unicode, 6)), plain.TrainAdd(stack(Bytes, 0)), records.TrainAdd(stack(Record, 4))} {
		if !errors.Is(err, core.ErrInvalid) {
			t.Errorf("case %d gives %v", i, err)
		}
	}
	if err := plain.TrainAdd(stack(Record, 8)); !errors.Is(err, core.ErrType) {
		t.Errorf("records without a comparison give %v", err)
	}
}
