package yaml_test

import (
	"log"
	"os"

	"thornx/import/yaml"
	"thornx/model"
)

func Example() {
	m, err := yaml.Read("hop.json", []byte(`{
		"processes": {"relay a b": "new t. (a -> t | t -> b)"},
		"claims": {"hop": "relay a b ~~ a -> b"}
	}`))
	if err != nil {
		log.Fatal(err)
	}
	if err := yaml.Write(os.Stdout, m, model.Unicode); err != nil {
		log.Fatal(err)
	}
	// Output:
	// version: 1
	// processes:
	//   relay a b: ν t. (a → t ∥ t → b)
	// claims:
	//   hop: relay a b ≈ a → b
}
