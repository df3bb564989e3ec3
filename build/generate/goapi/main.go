// Goapi prints the public Go API, one name to a line. It runs in the root of the module.
//
// The listing says what a caller can write, and not where it is defined: a type that moves to an
// internal package and leaves an alias behind is listed as before. A name is left out if its
// signature needs an internal type that has no public alias.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

var publicPaths = []string{
	"selfimprove/core",
	"selfimprove/core/lifecycle",
	"selfimprove/core/modelfile",
	"selfimprove/core/sorter",
	"selfimprove/core/triangulator",
}

func main() {
	packages, err := load(publicPaths)
	if err != nil {
		log.Fatal(err)
	}
	var objects []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				objects = append(objects, p.Scope().Lookup(name))
			}
		}
	}
	l := listing{printer: newPrinter(objects)}
	for _, object := range objects {
		l.addObject(object)
	}
	slices.Sort(l.lines)
	fmt.Println(strings.Join(slices.Compact(l.lines), "\n"))
}

// load compiles packages, and reads their types from the compiler's export data.
func load(paths []string) ([]*types.Package, error) {
	arguments := []string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}
	list := exec.Command("go", append(arguments, paths...)...)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return nil, err
	}
	exportFiles := map[string]string{}
	for line := range strings.Lines(string(output)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exportFiles[path] = file
	}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportFiles[path])
	})
	packages := make([]*types.Package, len(paths))
	for i, path := range paths {
		packages[i], err = reader.Import(path)
		if err != nil {
			return nil, err
		}
	}
	return packages, nil
}

type listing struct {
	printer
	lines []string
}

func (l *listing) add(name, description string) {
	if !strings.Contains(description, unnameable) {
		l.lines = append(l.lines, name+": "+description)
	}
}

func (l *listing) addObject(object types.Object) {
	name := qualifiedName(object)
	switch object := object.(type) {
	case *types.Const:
		description := "const " + l.format(object.Type())
		if name != "core.Version" { // Its value changes with each release.
			description += " = " + object.Val().ExactString()
		}
		l.add(name, description)
	case *types.Var:
		l.add(name, "var "+l.format(object.Type()))
	case *types.Func:
		l.add(name, l.format(object.Type()))
	case *types.TypeName:
		l.addType(name, types.Unalias(object.Type()))
	}
}

func (l *listing) addType(name string, t types.Type) {
	if first := l.publicName(t); first != "" && first != name {
		l.add(name, "type = "+first)
		return
	}
	description := "type"
	if named, ok := t.(*types.Named); ok {
		description += l.typeParameters(named.TypeParams())
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		l.add(name, description+" struct")
		l.addFields(name, t, underlying, map[*types.Struct]bool{})
	case *types.Interface:
		l.add(name, description+" interface")
	default:
		l.add(name, description+" "+l.format(underlying))
	}
	l.addMethods(name, t)
}

// addFields lists the fields that t has from s, which is its own struct or one that it embeds.
func (l *listing) addFields(name string, t types.Type, s *types.Struct, seen map[*types.Struct]bool) {
	seen[s] = true
	for field := range s.Fields() {
		selected, _, _ := types.LookupFieldOrMethod(t, true, field.Pkg(), field.Name())
		if field.Exported() && selected == field {
			l.add(name+"."+field.Name(), "field "+l.format(field.Type()))
		}
		if !field.Embedded() {
			continue
		}
		embedded := field.Type().Underlying()
		if pointer, ok := embedded.(*types.Pointer); ok {
			embedded = pointer.Elem().Underlying()
		}
		if inner, ok := embedded.(*types.Struct); ok && !seen[inner] {
			l.addFields(name, t, inner, seen)
		}
	}
}

func (l *listing) addMethods(name string, t types.Type) {
	ofValue, all := types.NewMethodSet(t), types.NewMethodSet(types.NewPointer(t))
	if types.IsInterface(t) {
		all = ofValue
	}
	for selection := range all.Methods() {
		method, kind := selection.Obj(), "method"
		if !method.Exported() {
			continue
		}
		if ofValue.Lookup(nil, method.Name()) == nil {
			kind = "pointer method"
		}
		l.add(name+"."+method.Name(), kind+l.signature(selection.Type().(*types.Signature)))
	}
}
