"""Water for the town. Check your work with: fairgraph audit starter.py --assignment hw.py"""

n, m, reservoir, town = map(int, input().split())
pipes = [tuple(map(int, input().split())) for _ in range(m)]  # (u, v, c), with junctions from 1

litres = 0  # your work goes here
print(litres)
