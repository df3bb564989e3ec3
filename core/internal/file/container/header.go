// Package container is the envelope of a model file: a checked header, then blocks, each of
// which is one flatbuffers message in a zstd frame. The last is the model, and the others hold
// its arrays. docs/format.md gives the bytes.
package container

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"selfimprove/core"
)

// Version is the format that is written, and the newest that is read.
const Version = 1

const (
	// magic has a high byte and a newline, so that a transfer in text mode is detected.
	magic      = "\x89SIMODL\n"
	headerSize = 36
	// maxMessage bounds what one block decompresses to.
	maxMessage = 1 << 21
)

// A header has the same size in every format, with its version and its own checksum at the same
// offsets, so that a newer file can be told from a damaged one.
type header struct {
	Magic     [len(magic)]byte
	Version   uint32
	BodySum   uint32
	BodyBytes uint64
	Unpacked  uint64 // the sum of the sizes of the blocks
	Sum       uint32 // of the fields between Magic and this
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

func headerSum(encoded []byte) uint32 { return checksum(encoded[len(magic) : headerSize-4]) }

func encodeHeader(body []byte, unpacked uint64) []byte {
	h := header{[len(magic)]byte([]byte(magic)), Version, checksum(body), uint64(len(body)), unpacked, 0}
	encoded, _ := binary.Append(nil, binary.LittleEndian, h) // fails only for a type of no fixed size
	binary.LittleEndian.PutUint32(encoded[headerSize-4:], headerSum(encoded))
	return encoded
}

// decodeHeader takes the first headerSize bytes of a file, or all if there are fewer.
func decodeHeader(start []byte) (h header, err error) {
	_, short := binary.Decode(start, binary.LittleEndian, &h)
	ours := bytes.HasPrefix([]byte(magic), start[:min(len(start), len(magic))])
	intact := short == nil && h.Sum == headerSum(start)
	switch {
	case !ours && !intact:
		return h, core.Errorf(core.ErrFile, "not a selfimprove model file")
	case short != nil:
		return h, truncated(len(start))
	case !ours || !intact || h.Version == 0:
		return h, damaged("its header fails its checksum")
	case h.Version > Version:
		return h, core.Errorf(core.ErrFile, "the model file is newer than this library: it has format %d, and release %s reads up to %d",
			h.Version, core.Version, Version)
	}
	return h, nil
}

func truncated(size int) error {
	return core.Errorf(core.ErrFile, "the model file is truncated: it ends after %d bytes", size)
}

func damaged(how string) error {
	return core.Errorf(core.ErrFile, "the model file is damaged: %s", how)
}
