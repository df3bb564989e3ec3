// Package file is the group of packages that hold the bytes of a model file, as docs/format.md gives them.
// It imports no other group: each model writes its own fields. In reading order:
//
//   - container is the envelope, with its checks and compression
//   - schema is the messages inside
package file
