package core

import (
	"go/build"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// forbidden lists, for each package group of internal, the groups that it must not import.
var forbidden = map[string][]string{
	"sorting":  {"geometry", "paper", "queries"},
	"geometry": {"sorting", "paper", "queries"},
	"paper":    {"queries"},
	"queries":  {"sorting", "paper"},
	"file":     {"sorting", "geometry", "paper", "queries"},
}

// shared are the packages that every group may use. So they import no group but file.
var shared = []string{"batch", "guard", "host", "kernel", "mem", "model", "parallel", "sources"}

func folders(t *testing.T, parent string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(parent)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}

func read(t *testing.T, folder string) *build.Package {
	t.Helper()
	p, err := build.ImportDir(folder, 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func checkImports(t *testing.T, folder string, imports, groups []string) {
	t.Helper()
	for _, path := range imports {
		below, internal := strings.CutPrefix(path, "selfimprove/core/internal/")
		if group, _, _ := strings.Cut(below, "/"); internal && slices.Contains(groups, group) {
			t.Errorf("%s imports %s", folder, path)
		}
	}
}

func TestImportsKeepToTheirGroups(t *testing.T) {
	for _, top := range folders(t, "internal") {
		folder := filepath.Join("internal", top)
		if slices.Contains(shared, top) {
			checkImports(t, folder, read(t, folder).Imports, forbidden["file"])
			continue
		}
		if forbidden[top] == nil {
			t.Errorf("%s is neither a group nor shared", folder)
		}
		for _, name := range folders(t, folder) {
			p := read(t, filepath.Join(folder, name))
			checkImports(t, p.Dir, slices.Concat(p.Imports, p.TestImports, p.XTestImports), forbidden[top])
		}
	}
}

func TestEachGroupListsItsPackages(t *testing.T) {
	for group := range forbidden {
		doc, err := os.ReadFile(filepath.Join("internal", group, "doc.go"))
		if err != nil {
			t.Fatal(err)
		}
		var listed []string
		for line := range strings.Lines(string(doc)) {
			if item, is := strings.CutPrefix(line, "//   - "); is {
				listed = append(listed, strings.Fields(item)[0])
			}
		}
		slices.Sort(listed)
		if there := folders(t, filepath.Join("internal", group)); !slices.Equal(listed, there) {
			t.Errorf("the doc.go of %s lists %v, and the group holds %v", group, listed, there)
		}
	}
}
