// Package host manages what the library takes from the process that it runs in: threads and
// environment variables.
//
// In a Go program the library simply takes what it needs. The shared library, built with the tag
// guest, runs in another program's process, and Go would kill that process if the system refused it
// a thread. So on Linux, where such limits are common, spare threads are started in advance, when a
// refusal can still be handled. The runtime uses only those, and is never given more parallel work
// than they can run.
//
// What this assumes of the runtime is listed in docs/upgrading-go.md.
package host
