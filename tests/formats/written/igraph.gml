Creator "igraph version 1.0.0 Mon Dec 21 12:59:44 2026"
Version 1
graph
[
  directed 1
  node
  [
    id 0
    name "Köln"
  ]
  node
  [
    id 1
    name "a"
  ]
  node
  [
    id 2
    name "b"
  ]
  node
  [
    id 3
    name "t"
  ]
  edge
  [
    source 0
    target 1
    capacity 6
  ]
  edge
  [
    source 0
    target 2
    capacity 3
  ]
  edge
  [
    source 2
    target 1
    capacity 2
  ]
  edge
  [
    source 1
    target 3
    capacity 4.5
  ]
  edge
  [
    source 2
    target 3
    capacity 8
  ]
]
