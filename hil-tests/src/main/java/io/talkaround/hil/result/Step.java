package io.talkaround.hil.result;

/**
 * One row of a case.
 *
 * @param number as the source prints it, such as {@code 7} or {@code 12a}
 */
public record Step(String number, String text, Verdict verdict, String expected, String came) {
    @Override
    public String toString() {
        return "step " + number + " (" + text + "): expected " + expected + "; came " + came;
    }
}
