"""Max flow by shortest augmenting paths, with one slip: it never takes flow back."""


def solve(n, arcs, source, sink):
    flow = [0] * len(arcs)
    while True:
        paths, queue = {source: []}, [source]
        for node in queue:
            for index, (tail, head, capacity) in enumerate(arcs):
                if tail == node and head not in paths and flow[index] < capacity:
                    paths[head] = [*paths[node], index]
                    queue.append(head)
        if sink not in paths:
            return flow
        amount = min(arcs[index][2] - flow[index] for index in paths[sink])
        for index in paths[sink]:
            flow[index] += amount
