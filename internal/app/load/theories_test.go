package load

import (
	"strings"
	"testing"
)

func TestImportedTheoriesAgreeOnTheirValues(t *testing.T) {
	inFolder(t, `
-- Named.thy --
theory Named imports Main begin
abbreviation one where "one ≡ encode (1::nat)"
definition named where "named c = c ◃ □ one"
end
-- Bare.thy --
theory Bare imports Main begin
definition bare where "bare c = c ◃ □ (encode (1::nat))"
end
-- Again.thy --
theory Again imports Main begin
definition again where "again c = c ◃ □ (encode (01::nat))"
end
-- Two.thy --
theory Two imports Main begin
abbreviation one where "one ≡ encode (2::nat)"
definition two where "two c = c ◃ □ one"
end
-- Blank.thy --
theory Blank imports Main begin
definition blank where "blank c = c ◃ □ (encode ''a b'')"
end
-- Bar.thy --
theory Bar imports Main begin
definition bar where "bar c = c ◃ □ (encode ''a_b'')"
end
-- renamed.thorn --
import "Named.thy" import "Bare.thy" claim c: named c ~ bare c
-- reused.thorn --
import "Named.thy" import "Two.thy" claim c: named c ~ two c
-- spelt.thorn --
import "Blank.thy" import "Bar.thy" claim c: blank c ~ bar c
-- agreeing.thorn --
import "Bare.thy" import "Again.thy" import "Two.thy" claim c: bare c ~ again c ~ two c
`)
	for _, path := range []string{"renamed.thorn", "reused.thorn", "spelt.thorn"} {
		if _, err := Load(Request{Path: path}); err == nil || !strings.Contains(err.Error(), "clashes with another") {
			t.Errorf("%s: got %v", path, err)
		}
	}
	if _, err := Load(Request{Path: "Named.thy", Expression: `import "Bare.thy" claim c: named c ~ bare c`}); err == nil || !strings.Contains(err.Error(), "clashes with another") {
		t.Errorf("beside a theory: got %v", err)
	}
	if in, err := Load(Request{Path: "agreeing.thorn"}); err != nil || len(in.Model.Values) != 2 {
		t.Errorf("got %v, %v", in, err)
	}
}
