package container

import (
	"encoding/binary"
	"io"

	flatbuffers "github.com/google/flatbuffers/go"
	"github.com/klauspost/compress/zstd"

	"selfimprove/core"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
)

// A Writer makes a file in memory. Put arrays in it, fill in Model, and call Finish.
type Writer struct {
	Model schema.ModelT
	// ChunkLength is the most integers in a block. Tests lower it.
	ChunkLength int

	body     []byte
	blocks   uint32
	unpacked uint64

	encoder *zstd.Encoder
	builder flatbuffers.Builder
	stored  []int64 // the numbers of one chunk
	buffer  []byte
}

// NewWriter returns the writer of an empty model.
func NewWriter() *Writer {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithAllLitEntropyCompression(true), zstd.WithWindowSize(1<<17), zstd.WithLowerEncoderMem(true),
		zstd.WithEncoderCRC(false)) // the header has a checksum of the whole body
	if err != nil {
		panic(err)
	}
	return &Writer{ChunkLength: maxCount, encoder: encoder}
}

// addBlock appends a message whose integers take that many bytes once they are read.
func (w *Writer) addBlock(pack func(*flatbuffers.Builder) flatbuffers.UOffsetT, decoded int) {
	w.builder.Reset()
	w.builder.Finish(pack(&w.builder))
	message := w.builder.FinishedBytes()
	w.buffer = w.encoder.EncodeAll(message, w.buffer[:0])

	end := len(w.body)
	w.body = mem.Grow(w.body, end+4+len(w.buffer))
	binary.LittleEndian.PutUint32(w.body[end:], uint32(len(w.buffer)))
	copy(w.body[end+4:], w.buffer)
	w.blocks++
	w.unpacked += uint64(max(len(message), decoded))
}

// Finish writes the file.
func (w *Writer) Finish(out io.Writer) error {
	w.addBlock(w.Model.Pack, 0)
	for _, part := range [][]byte{encodeHeader(w.body, w.unpacked), w.body} {
		if _, err := out.Write(part); err != nil {
			return core.SystemError(err)
		}
	}
	return nil
}
