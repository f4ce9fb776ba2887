package yaml_test

import (
	"bytes"
	"encoding/json"
	"os"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"thornx/import/yaml"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

// conforms checks a JSON value against the keywords that the schema uses.
func conforms(schema, value any) bool {
	rules, ok := schema.(map[string]any)
	if !ok {
		return schema.(bool)
	}
	for keyword, rule := range rules {
		if !obeys(rules, keyword, rule, value) {
			return false
		}
	}
	return true
}

func obeys(rules map[string]any, keyword string, rule, value any) bool {
	options, _ := rule.([]any)
	object, _ := value.(map[string]any)
	array, _ := value.([]any)
	text, isText := value.(string)
	equals := func(other any) bool { return reflect.DeepEqual(other, value) }
	switch keyword {
	case "$schema", "title", "description", "examples", "properties":
	case "type":
		name := map[reflect.Kind]any{reflect.Map: "object", reflect.Slice: "array", reflect.String: "string", reflect.Float64: "integer", reflect.Invalid: "null"}[reflect.ValueOf(value).Kind()]
		return slices.Contains(append(options, rule), name)
	case "enum":
		return slices.ContainsFunc(options, equals)
	case "anyOf":
		return slices.ContainsFunc(options, func(option any) bool { return conforms(option, value) })
	case "minLength":
		return !isText || float64(len(text)) >= rule.(float64)
	case "minItems":
		return float64(len(array)) >= rule.(float64)
	case "pattern":
		return !isText || regexp.MustCompile(rule.(string)).MatchString(text)
	case "items":
		return !slices.ContainsFunc(array, func(item any) bool { return !conforms(rule, item) })
	case "uniqueItems":
		for i, item := range array {
			if slices.ContainsFunc(array[:i], func(other any) bool { return reflect.DeepEqual(item, other) }) {
				return false
			}
		}
	case "additionalProperties":
		properties, _ := rules["properties"].(map[string]any)
		for key, member := range object {
			schema, known := properties[key]
			if !known {
				schema = rule
			}
			if !conforms(schema, member) {
				return false
			}
		}
	default:
		panic("the test does not know the keyword " + keyword)
	}
	return true
}

func TestSchemaAgreesWithReader(t *testing.T) {
	parse := func(data []byte) (value any) {
		if err := json.Unmarshal(data, &value); err != nil {
			t.Fatal(err)
		}
		return value
	}
	data, err := os.ReadFile("../../docs/thornx.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	schema := parse(data)
	for text, valid := range map[string]bool{
		`{}`: true,
		`{"$schema": "thornx.schema.json", "version": "1", "values": "m, n", "claims": null}`:                                 true,
		`{"processes": {"p": 0}, "variables": ["P x"], "claims": {"c": "p \\<sim> p"}}`:                                       true,
		`{"imports": [], "graphs": {"g": "ring 3", "h": ["a -> b", 7]}, "claims": {"c": "par i <- nodes g. dup c{i} <= 0"}}`:  true,
		`{"types": {"T": "A | B"}, "channels": {"a, b": "[T; 2]"}, "functions": {"n": 3}, "claims": {"c": "a -> b |= true"}}`: true,

		`{"types": {"T": ["A", "B"]}}`: false,
		`{"channels": ["a"]}`:          false,
		`{"functions": {"f": null}}`:   false,
		`{"graphs": {"g": []}}`:        false,
		`{"graphs": ["ring 3"]}`:       false,
		`{"imports": {"a": "b"}}`:      false,
		`[]`:                           false,
		`{"version": 2}`:               false,
		`{"version": null}`:            false,
		`{"process": {}}`:              false,
		`{"values": ["m", "m"]}`:       false,
		`{"values": [["m"]]}`:          false,
		`{"values": [true]}`:           false,
		`{"variables": {"P": "x"}}`:    false,
		`{"processes": ["0"]}`:         false,
		`{"processes": {"p": 1}}`:      false,
		`{"processes": {"p": ""}}`:     false,
		`{"processes": {"p": null}}`:   false,
		`{"claims": {"c": "a -> b"}}`:  false,
	} {
		_, err := yaml.Read("m.json", []byte(text))
		if conforming := conforms(schema, parse([]byte(text))); conforming != valid || (err == nil) != valid {
			t.Errorf("%s: valid is %t, but the schema says %t and the reader %v", text, valid, conforming, err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		var out bytes.Buffer
		err := yaml.WriteJSON(&out, modeltest.Models(modeltest.Options{AllTests: true, Refinement: true}).Draw(t, "model"), model.Unicode)
		if err != nil || !conforms(schema, parse(out.Bytes())) {
			t.Fatalf("error %v, or the schema refuses\n%s", err, &out)
		}
	})
}
