// Package host is what the library takes from the process that it runs in: threads, and the
// environment.
//
// In a Go program that is whatever it asks for. The shared library, built with the tag guest,
// lives in another's process, which Go would end if the system refused it a thread. So on Linux,
// where such limits are common, the runtime draws on threads that were started beforehand, when a
// refusal could still be heeded, and is never given more to do than those can run.
//
// What this assumes of the runtime is listed in docs/upgrading-go.md.
package host
