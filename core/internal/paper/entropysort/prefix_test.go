package entropysort

import (
	"bytes"
	"testing"

	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/solve"
)

func TestOnlyWhatEveryStringSharesIsSkipped(t *testing.T) {
	const length = 100
	changedAt := func(i int) []byte {
		value := bytes.Repeat([]byte{'p'}, length)
		value[i]++
		return value
	}
	padded := append(bytes.Repeat([]byte{'p'}, 70), make([]byte, length-70)...)
	for i, c := range []struct {
		kind               solve.Kind
		first, last, value []byte
		skipped            int
	}{
		{solve.Bytes, changedAt(99), changedAt(90), changedAt(95), 90},
		{solve.Bytes, changedAt(99), changedAt(90), changedAt(75), 75},
		{solve.Unicode, changedAt(99), changedAt(90), changedAt(75), 72},
		{solve.Bytes, changedAt(99), changedAt(90), padded[:70], 70},
		{solve.Bytes, padded, padded, padded, length},
		{solve.Bytes, changedAt(99), changedAt(90), changedAt(minSkip - 1), 0},
		{solve.Records, changedAt(99), changedAt(90), changedAt(95), 0},
	} {
		compared := -1
		whole := vlist.Order[[]byte]{Compare: func(a, b []byte) int { compared = len(a); return 0 }}
		v := []vlist.Entry[[]byte]{{Value: c.first}, {Value: c.last}}
		skipCommonPrefix(whole, c.kind, [][]byte{c.first, c.value}, v).Compare(c.first, padded[:70])
		if length-compared != c.skipped {
			t.Errorf("case %d skips %d bytes, want %d", i, length-compared, c.skipped)
		}
	}
}
