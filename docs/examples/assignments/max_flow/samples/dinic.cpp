// Right: Dinic's algorithm.
#include <algorithm>
#include <cstdio>
#include <vector>

struct Move { int head; long long room; };  // moves i and i ^ 1 are the two ways along a pipe
std::vector<Move> moves;
std::vector<std::vector<int>> leaving;
std::vector<int> level, tried;
int source, sink;

bool find_levels() {
    level.assign(leaving.size(), -1);
    level[source] = 0;
    std::vector<int> queue{source};
    for (size_t front = 0; front < queue.size(); front++)
        for (int i : leaving[queue[front]])
            if (moves[i].room && level[moves[i].head] < 0) {
                level[moves[i].head] = level[queue[front]] + 1;
                queue.push_back(moves[i].head);
            }
    return level[sink] >= 0;
}

long long push(int node, long long most) {
    if (node == sink) return most;
    for (; tried[node] < (int)leaving[node].size(); tried[node]++) {
        int i = leaving[node][tried[node]];
        if (!moves[i].room || level[moves[i].head] != level[node] + 1) continue;
        if (long long amount = push(moves[i].head, std::min(most, moves[i].room))) {
            moves[i].room -= amount;
            moves[i ^ 1].room += amount;
            return amount;
        }
    }
    return 0;
}

int main() {
    int n, m;
    scanf("%d %d %d %d", &n, &m, &source, &sink);
    leaving.resize(n + 1);
    for (int pipe = 0; pipe < m; pipe++) {
        int tail, head, capacity;
        scanf("%d %d %d", &tail, &head, &capacity);
        leaving[tail].push_back(2 * pipe);
        leaving[head].push_back(2 * pipe + 1);
        moves.push_back({head, capacity});
        moves.push_back({tail, 0});
    }
    long long litres = 0;
    while (find_levels()) {
        tried.assign(n + 1, 0);
        while (long long amount = push(source, 1LL << 60)) litres += amount;
    }
    printf("%lld\n", litres);
}
