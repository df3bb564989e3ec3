// Library builds the shared library, for make and pip alike. It is in Go, since that is all that
// every system which builds the library is sure to have. From the project's root:
//
//	go run ./build/library [-system linux|windows|darwin] [-processor amd64|arm64] FOLDER
//
// CC names the C compiler, and LDFLAGS adds to what the linker is told.
package main

import (
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A system is what differs between the builds.
type system struct {
	library       string
	importLibrary string // if the linker writes one beside it
	amendments    []amendment
	flags         func(link) ([]string, error) // for the linker
}

// A link is what the linker's flags may depend on.
type link struct {
	work      string   // a folder for the files that the linker reads and writes
	major     string   // of the version
	functions []string // those of the header
}

// workFromLinker is the path of the work folder as the linker sees it. Go runs the linker in
// GOTMPDIR/go-build*/b*/exe. An absolute path will not do, as Go's flags cannot quote every character.
const workFromLinker = "../../../"

var systems = map[string]system{"linux": linux, "windows": windows, "darwin": darwin}

// On arm64 Go would fuse multiplications with additions, and so round differently from amd64. Exact
// answers would not change, but the last bits of a measure or a saved model would.
var compilerFlags = map[string]string{"arm64": "-d=fmahash=qn"}

var (
	function    = regexp.MustCompile(`(?m)^\w[\w ]* \*?(si_\w+)\(`)
	goDirective = regexp.MustCompile(`(?m)^go (\d+\.\d+)`)
	major       = regexp.MustCompile(`#define SI_VERSION "(\d+)`)
)

func main() {
	name := flag.String("system", runtime.GOOS, "linux, windows or darwin")
	processor := flag.String("processor", runtime.GOARCH, "amd64 or arm64")
	flag.Parse()
	if err := build(*name, *processor, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "cannot build selfimprove:", err)
		os.Exit(1)
	}
}

func build(name, processor string, arguments []string) error {
	target, known := systems[name]
	if !known {
		return fmt.Errorf("it runs on linux, windows and darwin, not %s", name)
	}
	if len(arguments) != 1 {
		return errors.New("name one folder for the library")
	}
	if err := checkRelease(); err != nil {
		return err
	}
	header, err := os.ReadFile("include/selfimprove.h")
	if err != nil {
		return err
	}
	work, err := os.MkdirTemp("", "selfimprove")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	work, err = filepath.Abs(work)
	if err != nil {
		return err
	}

	root, overlay, err := amendGo(slices.Concat(environmentAmendments, target.amendments), work)
	if err != nil {
		return err
	}
	flags, err := target.flags(link{work, captured(major, header)[0], captured(function, header)})
	if err != nil {
		return err
	}

	// The command is found on PATH, since not every installation of Go has GOROOT/bin.
	command := exec.Command("go", "build", "-buildmode=c-shared",
		"-tags", "guest", "-overlay", overlay, "-trimpath", "-buildvcs=false", "-gcflags=all="+compilerFlags[processor],
		// The linker's own files get relative paths too, since it puts one in a list of flags that commas separate.
		fmt.Sprintf(`-ldflags=-w -tmpdir=. -extldflags "%s %s"`, strings.Join(flags, " "), os.Getenv("LDFLAGS")),
		"-o", filepath.Join(work, target.library), "./capi")
	command.Env = append(os.Environ(), "GOROOT="+root, "GOTMPDIR="+work, "GOOS="+name, "GOARCH="+processor, "CGO_ENABLED=1",
		// Go's build cache does not see the header change, as it lies outside the package.
		fmt.Sprintf("CGO_CPPFLAGS=%s -DHEADER_CHECKSUM=%d", os.Getenv("CGO_CPPFLAGS"), crc32.ChecksumIEEE(header)))
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	if err := command.Run(); err != nil {
		return err
	}
	if target.importLibrary != "" {
		if err := install(target.importLibrary, work, arguments[0]); err != nil {
			return err
		}
	}
	return install(target.library, work, arguments[0])
}

// install copies a file between folders. It makes a new file, since a process may have loaded the old.
func install(name, from, to string) error {
	content, err := os.ReadFile(filepath.Join(from, name))
	if err := errors.Join(err, os.MkdirAll(to, 0o777)); err != nil {
		return err
	}
	path := filepath.Join(to, name)
	return errors.Join(os.RemoveAll(path), os.WriteFile(path, content, 0o666))
}

// captured returns what the group of a pattern takes from each match.
func captured(pattern *regexp.Regexp, text []byte) (groups []string) {
	for _, match := range pattern.FindAllSubmatch(text, -1) {
		groups = append(groups, string(match[1]))
	}
	return groups
}
