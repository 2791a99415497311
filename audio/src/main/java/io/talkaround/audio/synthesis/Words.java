package io.talkaround.audio.synthesis;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Reduces anybody's text to plain words, in which an engine finds no option, markup or phoneme. */
public final class Words {
    private static final int MAX_LENGTH = 120;
    private static final Pattern ACCENT = Pattern.compile("\\p{M}");
    private static final Pattern NOT_A_WORD = Pattern.compile("(?:[^A-Za-z0-9']|(?<![A-Za-z])'|'(?![A-Za-z]))++");
    private static final Pattern FOREIGN = Pattern.compile("[\\p{L}&&[^A-Za-z]]");

    /** The engine would read a telephone number as so many billions. */
    private static final Pattern LONG_NUMBER = Pattern.compile("[0-9]{5,}");

    /** Latin letters that are not another letter with an accent. */
    private static final String[] LETTERS = {
        "ßss", "æae", "ÆAe", "œoe", "ŒOe", "øo", "ØO", "łl", "ŁL", "đd", "ĐD", "ðd", "þth", "ÞTh", "ıi"
    };

    private Words() {}

    /** English letters, digits, apostrophes and single spaces. */
    public static String of(String text) {
        String words = NOT_A_WORD.matcher(latin(text)).replaceAll(" ").strip();
        words = LONG_NUMBER
                .matcher(words)
                .replaceAll(number -> String.join(" ", number.group().split("", 0)));
        return words.substring(0, Math.min(words.length(), MAX_LENGTH)).strip();
    }

    /** Whether there is something to say, and no letter would be left out. */
    public static boolean canSay(String text) {
        return !FOREIGN.matcher(latin(text)).find() && !of(text).isEmpty();
    }

    private static String latin(String text) {
        // The tables of accents cost memory that most radios need not spend.
        if (text.chars().allMatch(c -> c < 0x80)) return text;
        String plain =
                ACCENT.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
        for (String letter : LETTERS) plain = plain.replace(letter.substring(0, 1), letter.substring(1));
        return plain;
    }
}
