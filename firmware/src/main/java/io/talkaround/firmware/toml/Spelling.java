package io.talkaround.firmware.toml;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Finds the word that a misspelt one was meant to be. */
final class Spelling {
    private static final int MAX_EDITS = 3;
    private static final int MAX_SUGGESTIONS = 3;
    private static final int SHORTEST_STEM = 4;

    private Spelling() {}

    /** The known words nearest to this one; none if all are far off. */
    static List<String> nearest(String word, Collection<String> known) {
        List<String> nearest = new ArrayList<>();
        int least = Integer.MAX_VALUE;
        for (String candidate : known) {
            int distance = distance(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
            if (distance < least) nearest.clear();
            least = Math.min(least, distance);
            if (distance == least && distance != Integer.MAX_VALUE) nearest.add(candidate);
        }
        return nearest.stream().limit(MAX_SUGGESTIONS).toList();
    }

    /** "a", "a or b", "a, b or c". */
    static String either(List<String> words) {
        int last = words.size() - 1;
        return last == 0 ? words.get(0) : String.join(", ", words.subList(0, last)) + " or " + words.get(last);
    }

    private static int distance(String word, String known) {
        int allowed = Math.min(MAX_EDITS, Math.max(1, Math.max(word.length(), known.length()) / 3));
        if (Math.abs(word.length() - known.length()) <= allowed) {
            int edits = edits(word, known);
            if (edits <= allowed) return edits;
        }
        boolean sharesStem = Math.min(word.length(), known.length()) >= SHORTEST_STEM
                && (word.contains(known) || known.contains(word));
        return sharesStem ? MAX_EDITS + 1 : Integer.MAX_VALUE;
    }

    /** Letters added, dropped, changed or swapped with a neighbour (optimal string alignment). */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) cost[i][0] = i;
        for (int j = 0; j <= b.length(); j++) cost[0][j] = j;
        for (int i = 1; i <= a.length(); i++) {
            for (int j = 1; j <= b.length(); j++) {
                int changed = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(changed, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], 1 + cost[i - 2][j - 2]);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
