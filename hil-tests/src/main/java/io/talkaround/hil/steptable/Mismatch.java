package io.talkaround.hil.steptable;

/** The device did not do what a row says. */
public final class Mismatch extends Exception {
    private final Finding finding;

    public Mismatch(String expected, String came) {
        super("expected " + expected + "; came " + came);
        finding = new Finding(expected, came);
    }

    public Finding finding() {
        return finding;
    }
}
