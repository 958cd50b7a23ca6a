"""Too slow: it sends one litre along each path."""

from collections import deque
from itertools import pairwise

n, m, source, sink = map(int, input().split())
room = [{} for _ in range(n + 1)]
for _ in range(m):
    tail, head, capacity = map(int, input().split())
    room[tail][head] = room[tail].get(head, 0) + capacity
    room[head].setdefault(tail, 0)


def find_path():
    parent, waiting = {source: None}, deque([source])
    while waiting and sink not in parent:
        tail = waiting.popleft()
        for head, left in room[tail].items():
            if left and head not in parent:
                parent[head] = tail
                waiting.append(head)
    path = [sink] if sink in parent else []
    while path and path[-1] != source:
        path.append(parent[path[-1]])
    return path[::-1]


litres = 0
while path := find_path():
    amount = 1
    for tail, head in pairwise(path):
        room[tail][head] -= amount
        room[head][tail] += amount
    litres += amount
print(litres)
