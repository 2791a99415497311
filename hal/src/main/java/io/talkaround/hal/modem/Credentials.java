package io.talkaround.hal.modem;

/** What an APN asks for, by CHAP or else by PAP. It does not show in a log. */
public record Credentials(String user, String password, boolean chap) {
    public Credentials {
        if (!isValid(user) || !isValid(password)) throw new IllegalArgumentException("Credentials are plain ASCII.");
    }

    public static boolean isValid(String text) {
        return text.matches("[ -~]{0,127}");
    }

    /** The same number in +CGAUTH (TS 27.007 10.1.31) and in QMI. */
    public int protocol() {
        return chap ? 2 : 1;
    }

    @Override
    public String toString() {
        return "****";
    }
}
