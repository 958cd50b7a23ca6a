"""Wrong: it never takes flow back."""

from heapq import heappop, heappush

INFINITY = float("inf")


def solve(n, arcs, source, sink):
    # Moves i and i ^ 1 are the two ways along an arc.
    leaving, room = [[] for _ in range(n)], []
    for tail, head, capacity, cost in arcs:
        leaving[tail].append((head, cost, len(room)))
        leaving[head].append((tail, -cost, len(room) + 1))
        room += [capacity, 0]
    sent, spent = 0, 0
    while True:
        distance, reached_by, settled = [INFINITY] * n, [None] * n, [False] * n
        distance[source], heap = 0, [(0, source)]
        while heap:
            length, tail = heappop(heap)
            if settled[tail]:
                continue
            settled[tail] = True
            for head, cost, move in leaving[tail]:
                if room[move] and not settled[head]:
                    longer = length + cost
                    if longer < distance[head]:
                        distance[head], reached_by[head] = longer, (tail, cost, move)
                        heappush(heap, (longer, head))
        if not settled[sink]:
            return sent, spent
        path, node = [], sink
        while node != source:
            node, cost, move = reached_by[node]
            path.append((cost, move))
        amount = min(room[move] for _, move in path)
        for cost, move in path:
            room[move] -= amount
            spent += amount * cost
        sent += amount
