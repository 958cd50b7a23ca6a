"""Right: no path within the limits is as long as 10^9 + 7."""

from heapq import heappop, heappush

INFINITY = 10**9 + 7


def solve(n, arcs, source, sink):
    # Moves i and i ^ 1 are the two ways along an arc.
    leaving, room = [[] for _ in range(n)], []
    for tail, head, capacity, cost in arcs:
        leaving[tail].append((head, cost, len(room)))
        leaving[head].append((tail, -cost, len(room) + 1))
        room += [capacity, 0]
    potential, sent, spent = [0] * n, 0, 0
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
                    longer = length + cost + potential[tail] - potential[head]
                    if longer < distance[head]:
                        distance[head], reached_by[head] = longer, (tail, cost, move)
                        heappush(heap, (longer, head))
        if not settled[sink]:
            return sent, spent
        potential = [p + d if d < INFINITY else p for p, d in zip(potential, distance, strict=True)]
        path, node = [], sink
        while node != source:
            node, cost, move = reached_by[node]
            path.append((cost, move))
        amount = min(room[move] for _, move in path)
        for cost, move in path:
            room[move] -= amount
            room[move ^ 1] += amount
            spent += amount * cost
        sent += amount
