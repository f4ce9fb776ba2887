package verify_test

import (
	"reflect"
	"testing"

	"thornx/verify"
)

// TestAliasedTypesKeepTheirFields stands in for apidiff, which does not look into a type of an internal package.
func TestAliasedTypesKeepTheirFields(t *testing.T) {
	for typ, released := range map[reflect.Type]map[string]string{
		reflect.TypeFor[verify.Action]():      {"Kind": "account.ActionKind", "Channel": "string", "Value": "string"},
		reflect.TypeFor[verify.Move]():        {"Action": "account.Action", "Receiver": "model.Term", "Target": "model.Term"},
		reflect.TypeFor[verify.Closure]():     {"Context": "model.Term", "Pairs": "[]int", "Inert": "int"},
		reflect.TypeFor[verify.Premise]():     {"Case": "string", "Step": "model.Step", "Method": "account.Method", "Proof": "*account.Proof"},
		reflect.TypeFor[verify.WindowState](): {"Term": "model.Term", "Pending": "model.Term", "Cut": "bool", "Class": "int"},
		reflect.TypeFor[verify.Proof](): {
			"Fixed": "[2]model.Term", "Notes": "[]string", "Start": "account.Closure", "Relation": "[]account.Pair", "ControlStates": "int", "Premises": "[]account.Premise",
		},
		reflect.TypeFor[verify.Pair](): {
			"Left": "model.Term", "Right": "model.Term", "Cases": "[]account.Case", "Unknown": "[]account.Case", "Lemma": "*account.Premise", "Periods": "[]int", "Guards": "[]int",
		},
		reflect.TypeFor[verify.Case](): {
			"Side": "account.Side", "Beside": "[]int", "Challenge": "account.Move", "Answer": "[]account.Move", "Closure": "account.Closure",
		},
		reflect.TypeFor[verify.Window](): {
			"LTS": "*lts.LTS", "Actions": "[]account.Action", "States": "[]window.WindowState", "Fixed": "model.Term", "Private": "[]string",
			"Instance": "account.Instance", "Fresh": "[]string", "Truths": "[]instance.Truth", "Path": "[]lts.Transition", "ClassDepth": "int",
		},
	} {
		for name, want := range released {
			if field, ok := typ.FieldByName(name); !ok || field.Type.String() != want {
				t.Errorf("%v has lost its field %s %s", typ, name, want)
			}
		}
	}
}
