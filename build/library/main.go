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
	library    string
	amendments []amendment
	flags      func(link) ([]string, error) // for the linker
}

// A link is what the linker's flags may depend on.
type link struct {
	library   string   // its path
	work      string   // a folder for files that the linker reads
	major     string   // of the version
	functions []string // those of the header
}

var systems = map[string]system{"linux": linux, "windows": windows, "darwin": darwin}

// On arm64 Go would fuse multiplications with additions, and so round in other places than on
// amd64. Exact answers do not mind, but the last bits of a measure or a saved model would differ.
var compilerFlags = map[string]string{"arm64": "-d=fmahash=qn"}

var (
	function = regexp.MustCompile(`(?m)^\w[\w ]* \*?(si_\w+)\(`)
	major    = regexp.MustCompile(`#define SI_VERSION "(\d+)`)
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
	library, err := filepath.Abs(filepath.Join(arguments[0], target.library))
	if err != nil {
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

	root, overlay, err := amendGo(slices.Concat(environmentAmendments, target.amendments), work)
	if err != nil {
		return err
	}
	flags, err := target.flags(link{library, work, captured(major, header)[0], captured(function, header)})
	if err := errors.Join(err, os.MkdirAll(filepath.Dir(library), 0o777)); err != nil {
		return err
	}
	linker := strings.Join(flags, "' '")

	command := exec.Command(filepath.Join(root, "bin", "go"), "build", "-buildmode=c-shared",
		"-tags", "guest", "-overlay", overlay, "-trimpath", "-buildvcs=false", "-gcflags=all="+compilerFlags[processor],
		fmt.Sprintf(`-ldflags=-w -extldflags "'%s' %s"`, linker, os.Getenv("LDFLAGS")), "-o", library, "./capi")
	command.Env = append(os.Environ(), "GOROOT="+root, "GOOS="+name, "GOARCH="+processor, "CGO_ENABLED=1",
		// Go's build cache does not see the header change, as it lies outside the package.
		fmt.Sprintf("CGO_CPPFLAGS=%s -DHEADER_CHECKSUM=%d", os.Getenv("CGO_CPPFLAGS"), crc32.ChecksumIEEE(header)))
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	if err := command.Run(); err != nil {
		return err
	}
	// Go also writes a header, for the functions that the library hides.
	return os.RemoveAll(withExtension(library, ".h"))
}

// captured returns what the group of a pattern takes from each match.
func captured(pattern *regexp.Regexp, text []byte) (groups []string) {
	for _, match := range pattern.FindAllSubmatch(text, -1) {
		groups = append(groups, string(match[1]))
	}
	return groups
}

func withExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}
