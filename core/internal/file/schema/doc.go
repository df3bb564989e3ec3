// Package schema holds the messages of a model file: model.fbs, and the Go that flatc makes of it.
// docs/format.md has the command.
package schema
