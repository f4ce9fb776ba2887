version: 1
values: [m]
processes:
  echo a: a ?* r. new t. (t ! r | t ? q. q ! m)
  chain a: a ? next. new link. (next ! link | link ! a)
claims:
  echoes: echo a ~~ a ?* r. r ! m
  extrusion: new b. (a ! b | b ! m) !~~ new b. a ! b
  inside: new c. (c ? r. r ! m | new r. (c ! r | r ? x. got ! x)) ~~ got ! m
  same: a ? x. a ? y. if x = y then x ! m !~ a ? x. a ? y. x ! m
  endless: new g. (g ! m | g ?* x. new t. (a ! t | g ! x)) !~~ new t. a ! t
