package main

import (
	"fmt"
	"go/types"
	"iter"
	"strings"
)

// unnameable is printed for a type of this module that has no public name.
const unnameable = "<internal>"

// A printer formats types by their public names, and without the names of parameters.
type printer struct {
	// The public name of each defined type. Of several names, it is the first in the listing.
	names map[*types.TypeName]string
	// The public aliases of struct literals, which are easier to read than the literals.
	structs []types.Object
}

func newPrinter(objects []types.Object) printer {
	p := printer{names: map[*types.TypeName]string{}}
	for _, object := range objects {
		_, isType := object.(*types.TypeName)
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if isType && isNamed && p.names[named.Obj()] == "" {
			p.names[named.Obj()] = qualifiedName(object)
		}
		if _, isStruct := types.Unalias(object.Type()).(*types.Struct); isType && isStruct {
			p.structs = append(p.structs, object)
		}
	}
	return p
}

func qualifiedName(object types.Object) string { return object.Pkg().Name() + "." + object.Name() }

// publicName returns "" unless t is a defined type or a struct that a public package names.
func (p printer) publicName(t types.Type) string {
	if named, ok := t.(*types.Named); ok {
		return p.names[named.Obj()]
	}
	for _, alias := range p.structs {
		if types.Identical(alias.Type(), t) {
			return qualifiedName(alias)
		}
	}
	return ""
}

func (p printer) format(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].String() // byte and uint8 are one type.
	case *types.Named:
		return p.named(t)
	case *types.TypeParam:
		return fmt.Sprintf("T%d", t.Index())
	case *types.Pointer:
		return "*" + p.format(t.Elem())
	case *types.Slice:
		return "[]" + p.format(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), p.format(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", p.format(t.Key()), p.format(t.Elem()))
	case *types.Signature:
		return "func" + p.signature(t)
	case *types.Struct:
		if name := p.publicName(t); name != "" {
			return name
		}
		return "struct{" + join(t.Fields(), "; ", func(field *types.Var) string {
			return field.Name() + " " + p.format(field.Type())
		}) + "}"
	case *types.Interface:
		if t.Empty() {
			return "any"
		}
		if !t.IsMethodSet() {
			return t.String()
		}
		return "interface{" + join(t.Methods(), "; ", func(method *types.Func) string {
			return method.Name() + p.signature(method.Signature())
		}) + "}"
	default:
		return t.String()
	}
}

func (p printer) named(t *types.Named) string {
	name, from := p.publicName(t), t.Obj().Pkg()
	switch {
	case name != "":
	case from == nil:
		name = t.Obj().Name()
	case strings.HasPrefix(from.Path(), "selfimprove/"):
		name = unnameable
	default:
		name = qualifiedName(t.Obj())
	}
	if t.TypeArgs().Len() > 0 {
		name += "[" + join(t.TypeArgs().Types(), ", ", p.format) + "]"
	}
	return name
}

func (p printer) signature(s *types.Signature) string {
	typeOf := func(v *types.Var) string {
		if s.Variadic() && v == s.Params().At(s.Params().Len()-1) {
			return "..." + strings.TrimPrefix(p.format(v.Type()), "[]")
		}
		return p.format(v.Type())
	}
	text := p.typeParameters(s.TypeParams()) + "(" + join(s.Params().Variables(), ", ", typeOf) + ")"
	results := join(s.Results().Variables(), ", ", typeOf)
	if s.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace(text + " " + results)
}

func (p printer) typeParameters(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	return "[" + join(list.TypeParams(), ", ", func(t *types.TypeParam) string {
		return p.format(t) + " " + p.format(t.Constraint())
	}) + "]"
}

func join[T any](items iter.Seq[T], separator string, format func(T) string) string {
	var parts []string
	for item := range items {
		parts = append(parts, format(item))
	}
	return strings.Join(parts, separator)
}
