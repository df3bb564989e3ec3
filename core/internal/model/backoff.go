package model

// longestWait bounds how long a model takes to notice that its data has become learnable.
const longestWait = 63

// A Backoff spaces out attempts at something that keeps failing. Wait is the number of rounds to
// skip after the next failure, and Left the number still to skip. The zero value skips none.
type Backoff struct{ Wait, Left int32 }

// Due counts a round, and tells whether to make an attempt in it.
func (b *Backoff) Due() bool {
	if b.Left > 0 {
		b.Left--
		return false
	}
	return true
}

// Record notes how an attempt went. After failures in a row, 0, 1, 3, 7, … rounds are skipped.
func (b *Backoff) Record(succeeded bool) {
	if succeeded {
		*b = Backoff{}
		return
	}
	b.Left, b.Wait = b.Wait, min(2*b.Wait+1, longestWait)
}

// Failing tells whether the last two attempts failed.
func (b *Backoff) Failing() bool { return b.Wait > 1 }
