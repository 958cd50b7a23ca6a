// Right: capacity scaling, on a matrix.
import java.util.Scanner;

public class Scaling {
    static long[][] room;
    static boolean[] seen;
    static int sink;

    // Send some water along a path on which every pipe has room for at least `least`.
    static long push(int node, long least, long most) {
        if (node == sink) return most;
        seen[node] = true;
        for (int head = 1; head < room.length; head++) {
            if (seen[head] || room[node][head] < least) continue;
            long amount = push(head, least, Math.min(most, room[node][head]));
            room[node][head] -= amount;
            room[head][node] += amount;
            if (amount > 0) return amount;
        }
        return 0;
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        int n = input.nextInt(), m = input.nextInt(), source = input.nextInt();
        sink = input.nextInt();
        room = new long[n + 1][n + 1];
        for (int pipe = 0; pipe < m; pipe++) room[input.nextInt()][input.nextInt()] += input.nextLong();
        long litres = 0;
        for (long least = 1L << 30; least > 0; ) {
            seen = new boolean[n + 1];
            long amount = push(source, least, Long.MAX_VALUE);
            litres += amount;
            if (amount == 0) least /= 2;
        }
        System.out.println(litres);
    }
}
