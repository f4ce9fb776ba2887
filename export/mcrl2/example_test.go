package mcrl2_test

import (
	"log"
	"os"

	"thornx/export/mcrl2"
	"thornx/model"
	"thornx/verify"
)

// A program can build a term and export it, with no file to read.
func ExampleProcess() {
	bridge := &model.Bridge{Source: model.N("a"), Target: model.N("b")}
	m := &model.Model{Processes: []*model.Process{{Name: model.N("wire"), Body: bridge}}}
	if err := m.Validate(); err != nil {
		log.Fatal(err)
	}
	spec, err := mcrl2.Process(m, "wire", bridge, verify.Bounds{Depth: 2})
	if err != nil {
		log.Fatal(err)
	}
	if err := spec.Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// % Written by thornx.
	// %
	// % Process:    a -> b
	// % Depth:      2; everything stops after that many actions, silent ones included
	// % Values:     v1
	// % Reductions: none
	// % Exact:      yes, within the depth and values
	// %
	// %   mcrl22lps wire.mcrl2 wire.lps
	// %   lps2lts --cached wire.lps wire.aut
	//
	// sort Channel = struct a | b;
	//      Value = struct v1;
	//
	// act  send, receive: Channel # Value;
	//
	// % Beside each counter stands what it counts.
	// proc wire(
	//        n_b: Nat,    % b ! v1
	//        steps: Nat   % actions left to the observer
	//      ) =
	//      (steps > 0) -> (
	//        % a -> b
	//        receive(a, v1) . wire(n_b = n_b + 1, steps = Int2Nat(steps - 1))
	//        % b ! v1
	//      + (n_b > 0) -> send(b, v1) . wire(n_b = Int2Nat(n_b - 1), steps = Int2Nat(steps - 1))
	//      );
	//
	// init wire(0, 2);
}
