package io.talkaround.hil.steptable;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What is wrong with the text of a case. A mistake that several rows meet is kept once. */
public final class Mistakes {
    public record Mistake(Line line, String sentence) {
        @Override
        public String toString() {
            return line.place() + ": " + sentence;
        }
    }

    private final Set<Mistake> found = new LinkedHashSet<>();

    public void add(Line line, String sentence) {
        found.add(new Mistake(line, sentence));
    }

    public List<Mistake> all() {
        return List.copyOf(found);
    }
}
