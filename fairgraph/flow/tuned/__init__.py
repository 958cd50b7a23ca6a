"""The back end ``arrays``: successive shortest paths, a phase at a time, on numpy and scipy.

The plain loop runs Dijkstra once for each path, and may need exponentially many paths. Here

- `phases` runs Dijkstra from all the excesses at once, then sends a maximum flow along all the
  shortest paths. This is the primal-dual method.
- `scaling` does that for the leading bits of the costs first. Each later round starts nearly
  right, which makes the time polynomial.
- `maximum` finds those maximum flows, for amounts of any size.

See Ahuja, Magnanti and Orlin, *Network Flows* (1993), sections 9.8 and 10.3.
"""
