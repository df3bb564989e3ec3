package main

import (
	"encoding/json"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// An amendment patches a file of Go's standard library, by replacing one text with another. Most
// patch the few lines of the runtime that act as if it owned the process, and that no setting turns
// off. Before you change the release of Go, read docs/upgrading-go.md.
type amendment struct{ file, old, new string }

// amendGo writes amended files to a folder, and leaves the installed Go as it is. It returns the
// GOROOT to build with, and the overlay that puts those files in it.
func amendGo(amendments []amendment, work string) (root, overlay string, err error) {
	root, err = goRoot(work)
	if err != nil {
		return "", "", err
	}
	copies := map[string]string{}
	for i, a := range amendments {
		original := filepath.Join(root, "src", a.file)
		latest, amended := copies[original]
		if !amended {
			latest = original
		}
		text, err := os.ReadFile(latest)
		if err != nil || strings.Count(string(text), a.old) != 1 {
			return "", "", fmt.Errorf("%s of this Go is not as expected: use the release in go.mod", a.file)
		}
		copies[original] = filepath.Join(work, fmt.Sprint(i, ".go"))
		if err := os.WriteFile(copies[original], []byte(strings.Replace(string(text), a.old, a.new, 1)), 0o666); err != nil {
			return "", "", err
		}
	}
	text, err := json.Marshal(struct{ Replace map[string]string }{copies})
	if err != nil {
		return "", "", err
	}
	overlay = filepath.Join(work, "overlay.json")
	return root, overlay, os.WriteFile(overlay, text, 0o666)
}

// checkRelease refuses any Go but the minor release in go.mod, which the amendments are written for.
func checkRelease() error {
	module, err := os.ReadFile("go.mod")
	if err != nil {
		return err
	}
	wanted := captured(goDirective, module)[0]
	if version.Lang(runtime.Version()) != "go"+wanted {
		return fmt.Errorf("it needs Go %s, and this is %s: make and pip fetch the right one", wanted, runtime.Version())
	}
	return nil
}

// goRoot returns the GOROOT to build with. Go refuses overlays inside its module cache, where a
// downloaded toolchain lives, so for such a toolchain it returns a symbolic link.
func goRoot(work string) (string, error) {
	settings, err := exec.Command("go", "env", "GOROOT", "GOMODCACHE").Output()
	if err != nil {
		return "", err
	}
	root, modules, _ := strings.Cut(strings.TrimSpace(string(settings)), "\n")
	if !strings.HasPrefix(root, modules+string(filepath.Separator)) {
		return root, nil
	}
	link := filepath.Join(work, "go")
	return link, os.Symlink(root, link)
}
