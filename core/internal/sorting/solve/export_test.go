package solve

// The tests choose their sizes around these.
const (
	MinShortcutItems = minShortcutItems
	FirstBlockSize   = firstBlockSize
	BlockSize        = blockSize
)
