package kernel_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestNoConstructIsPassedOver completes the linters, for which any default makes a switch
// exhaustive. In the kernel the default of a switch over constructs must fail, and no kind is tested by its order.
func TestNoConstructIsPassedOver(t *testing.T) {
	paths, _ := filepath.Glob("*/*.go")
	files, switches := token.NewFileSet(), 0
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.Inspect(file, func(n ast.Node) bool {
			var body *ast.BlockStmt
			switch n := n.(type) {
			case *ast.TypeSwitchStmt:
				body = n.Body
			case *ast.SwitchStmt:
				if isKind(n.Tag) {
					body = n.Body
				}
			case *ast.BinaryExpr:
				if slices.Contains([]token.Token{token.LSS, token.GTR, token.LEQ, token.GEQ}, n.Op) && (isKind(n.X) || isKind(n.Y)) {
					t.Errorf("%v: a kind is tested by its order", files.Position(n.Pos()))
				}
			}
			if body != nil {
				if switches++; !slices.ContainsFunc(body.List, fails) {
					t.Errorf("%v: the switch has no default that fails", files.Position(n.Pos()))
				}
			}
			return true
		})
	}
	if switches == 0 {
		t.Error("no switch was found")
	}
}

func isKind(e ast.Expr) bool {
	s, ok := e.(*ast.SelectorExpr)
	return ok && slices.Contains([]string{"Kind", "Class", "Op", "Operator", "Direction", "Sugar", "Relation"}, s.Sel.Name)
}

// fails reports whether a clause is a default that ends in a panic or an error.
func fails(s ast.Stmt) bool {
	clause := s.(*ast.CaseClause)
	if clause.List != nil || len(clause.Body) == 0 {
		return false
	}
	found := false
	ast.Inspect(clause.Body[len(clause.Body)-1], func(n ast.Node) bool {
		name, ok := n.(*ast.Ident)
		found = found || ok && (name.Name == "panic" || name.Name == "Errorf")
		return true
	})
	return found
}
