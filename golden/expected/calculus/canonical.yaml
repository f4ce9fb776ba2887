version: 1
values: ["yes", tau]
variables: [P x, Q]
processes:
  filter init sum: init ?* x. if x = yes then sum ! x else 0
  σ₁ o: o ? x'. o ? div. if x' = div then o ! tau
claims:
  repeat_twice: a ?* x. P x | a ?* x. P x ~ a ?* x. P x
  unit: 0 | Q ~ Q
  forgetful: a ? x. b ? y. c ! x !~ a ? x. b ? y. c ! y
  split: dup a | par b <- bs. lose b | a => bs ~~ dup a | par b <- bs. lose b | par b <- bs. a -> b
  longer: a => [b | bs] | a => [b | bs] ~ a => [b | bs]
  inert_hop: new t. (a -> t | t ?* y. P y) ~~ a ?* x. P x
