package mem

import (
	"errors"
	"testing"
)

func TestWhatCannotBeCommittedIsRefused(t *testing.T) {
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, ErrExhausted) {
			t.Errorf("got %v", err)
		}
		Make[byte](large)
	}()
	Make[byte](1 << 40)
}
