/* Wrong: it adds the litres up in 32 bits. */
#include <stdio.h>
#include <string.h>

long long room[301][301];
int parent[301], queue[301];

int main(void) {
    int n, m, source, sink;
    unsigned litres = 0;
    scanf("%d %d %d %d", &n, &m, &source, &sink);
    while (m--) {
        int tail, head, capacity;
        scanf("%d %d %d", &tail, &head, &capacity);
        room[tail][head] += capacity;
    }
    for (;;) {
        int back = 0;
        memset(parent, 0, sizeof parent);
        parent[source] = queue[back++] = source;
        for (int front = 0; front < back; front++)
            for (int head = 1; head <= n; head++)
                if (room[queue[front]][head] && !parent[head]) {
                    parent[head] = queue[front];
                    queue[back++] = head;
                }
        if (!parent[sink]) break;
        long long amount = 1LL << 60;
        for (int v = sink; v != source; v = parent[v])
            if (room[parent[v]][v] < amount) amount = room[parent[v]][v];
        for (int v = sink; v != source; v = parent[v]) {
            room[parent[v]][v] -= amount;
            room[v][parent[v]] += amount;
        }
        litres += amount;
    }
    printf("%d\n", (int)litres);
}
