package widesort

import "selfimprove/core/internal/mem"

// CopyAligned copies the values end to end into one new buffer, and points them at their copies. The buffer is
// aligned for any C type, so records of one size stay aligned. It returns the total of their lengths.
func CopyAligned(values [][]byte) (bytes int) {
	for _, value := range values {
		bytes += len(value)
	}
	const alignment = 16
	buffer := mem.Bytes(mem.Make[[alignment]byte]((bytes + alignment - 1) / alignment))
	for i, value := range values {
		n := copy(buffer, value)
		values[i], buffer = buffer[:n:n], buffer[n:]
	}
	return bytes
}
