version: 1
types:
  Frame: Good (value, 0..1) | Garbled
channels:
  batch: "[0..1; 1]"
functions:
  reverse xs: "case xs of ([]: []; [x | rest]: reverse rest ++ [x])"
processes:
  link i o: i ?* f. (o ! (Good f) (+) o ! Garbled)
  count n: tick ? _. (b ! n | count ((n + 1) % 2))
claims:
  mirror: batch ? xs. b ! (reverse xs) ~ batch ? xs. b ! (take 1 xs)
  garbles: new t. (a ? x. t ! (x, 0) | link t b) !~~ a ? x. b ! (Good (x, 0))
  calls: new r. (a ? x. new k. (r ! (x, k) | k -> b) | r ?* (x, back). back ! x) ~~ a ? x. b ! x
  counts: count 0 |= <<tick ? _, tick ? _, b ! 1>> true
