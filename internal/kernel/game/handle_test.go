package game_test

import (
	"reflect"
	"testing"

	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// TestASearchReachesNothingThroughAHandle follows the results of all methods. With a pointer to one of
// the kernel's types, or an exported field of a handle, a search could assign one side of a game to the other.
func TestASearchReachesNothingThroughAHandle(t *testing.T) {
	kernel := map[string]bool{"thornx/internal/kernel/game": true, "thornx/internal/kernel/reduced": true, "thornx/internal/kernel/calculus": true}
	seen := map[reflect.Type]bool{}
	var follow func(from string, result reflect.Type)
	follow = func(from string, result reflect.Type) {
		switch kind := result.Kind(); {
		case seen[result]:
		case kind == reflect.Pointer && kernel[result.Elem().PkgPath()]:
			t.Errorf("%s gives a %v", from, result)
		case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map:
			follow(from, result.Elem())
		case kind == reflect.Struct && kernel[result.PkgPath()]:
			seen[result] = true
			for _, field := range reflect.VisibleFields(result) {
				if field.IsExported() && len(field.Index) > 1 && !result.Field(field.Index[0]).IsExported() {
					t.Errorf("%v lays open its %s", result, field.Name)
				} else if field.IsExported() {
					follow(from, field.Type)
				}
			}
			for method := range result.Methods() {
				for out := range method.Type.Outs() {
					follow(result.Name()+"."+method.Name, out)
				}
			}
		}
	}
	follow("", reflect.TypeFor[game.Board]())
	if !seen[reflect.TypeFor[game.Arena]()] || !seen[reflect.TypeFor[reduced.System]()] {
		t.Error("a board leads to no arena, or to no system")
	}
}
