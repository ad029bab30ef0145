package io.renderfarm.api.internal.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;

/** Finds the name that a misspelt one was meant to be. */
public final class Nearest {
    private Nearest() {}

    /** The closest of the names, if a few slips of the hand explain the difference. */
    public static Optional<String> to(String typed, Collection<String> names) {
        String word = typed.toLowerCase(Locale.ROOT);
        String best = null;
        int least = Math.max(1, (word.length() + 1) / 3) + 1;
        for (String name : new TreeSet<>(names)) {
            int distance = distance(word, name.toLowerCase(Locale.ROOT));
            if (distance < least) {
                least = distance;
                best = name;
            }
        }
        return Optional.ofNullable(best);
    }

    /** The end of a message: "did you mean 'x'?", or else all the names. */
    public static String hint(String typed, Collection<String> names) {
        return to(typed, names)
                .map(name -> "did you mean '" + name + "'?")
                .orElse("expected one of " + String.join(", ", names));
    }

    /** Insertions, deletions, replacements and swaps of neighbours, each counting one. */
    private static int distance(String a, String b) {
        if (a.length() > 2 * b.length() + 2) {
            return a.length();
        }
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
