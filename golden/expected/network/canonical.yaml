version: 1
values: [m]
processes:
  anycast s rs: new t. (s -> t | par r <- rs. t -> r)
  flaky a b: new t. (a -> t | duplose t | t -> b)
claims:
  twice: a <-> b | a <-> b ~ a <-> b
  loop: duplose a | a -> a ~~ duplose a
  sidetrack: lose c | a => [b, c] | a -> b ~~ lose c | a => [b, c]
  ring: new t u w. (a -> w | w -> t | duplose t | t <-> u | u -> b | u -> t) ~~ flaky a b
  choice: anycast s [b, c] !~~ s -> b | s -> c
  piles_up: new t. (t ! m | dup t | t -> b) !~~ b ! m
  steps: new t. (a -> t | t -> b) | a -> b ~~ a -> b | a -> b ~ a -> b
  false_hop: new t. (a -> t | t -> b) ~ a -> b
