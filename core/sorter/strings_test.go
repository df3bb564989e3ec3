package sorter_test

import (
	"errors"
	"slices"
	"testing"

	"selfimprove/core"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

func TestStringsUnderEveryMethod(t *testing.T) {
	random := Seeded(1)
	for _, method := range append(learning, lifecycle.General) {
		s := SorterWith(t, lifecycle.Options{Method: method})
		for i := range 40 { // one model meets both types, at many lengths, and numbers between
			if i == 30 {
				Must(t, s.Freeze())
			}
			valueType := []sorter.Type{sorter.Bytes, sorter.Unicode}[i/7%2]
			r := Calls[i%len(Calls)].Check(t, s, RandomStrings(random, valueType, 10, 100+random.IntN(50), 1+random.IntN(150)))
			if i%7 == 1 && i < 35 && (r.Strategy == lifecycle.EntropyStrategy) != (method == lifecycle.Entropy) {
				t.Errorf("method %d, call %d: %+v", method, i, r)
			}
			if i%14 == 4 {
				Call{}.Check(t, s, IID(random, 100).Stack(2))
			}
		}
	}
}

func TestBadWideInput(t *testing.T) {
	plain, records := SorterWith(t, lifecycle.Options{}), NewCounter(t, ByEntropy)
	stack := func(t sorter.Type, size int) sorter.Stack {
		return sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: 1}, Type: t, Data: make([]byte, 16)[:size], Size: size}
	}
	_, noSize := sorter.NewForRecords(ByEntropy, sorter.Records{Compare: slices.Compare[[]byte]})
	for i, err := range []error{noSize, plain.TrainAdd(stack(sorter.Unicode, 6)), plain.TrainAdd(stack(sorter.Bytes, 0)), records.TrainAdd(stack(sorter.Record, 4))} {
		if !errors.Is(err, core.ErrInvalid) {
			t.Errorf("case %d gives %v", i, err)
		}
	}
	if err := plain.TrainAdd(stack(sorter.Record, 8)); !errors.Is(err, core.ErrType) {
		t.Errorf("records without a comparison give %v", err)
	}
}
