package io.talkaround.firmware.toml;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/** From the bytes that an editor saved to text with plain line ends. A legacy code page is never guessed. */
final class Decoding {
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private Decoding() {}

    static String text(byte[] bytes, Problems problems) throws Failure {
        Charset charset = charsetOf(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean broken = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        int nul = text.indexOf('\0');
        if (nul >= 0) {
            problems.add(
                    lineAt(text, nul), "", "this is not text: it holds a zero byte. Is it the right file, and whole?");
        } else if (broken) {
            String start = text.substring(text.lastIndexOf('\n') + 1);
            problems.add(
                    lineAt(text, text.length()),
                    SettingLines.keyOf(start),
                    "this is not valid " + charset + " text. Save the file with the encoding UTF-8.");
        }
        problems.throwIfAny();
        return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    }

    /** TOML starts with an ASCII character, so the zeros beside it give the encoding away even without a mark. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < Integer.BYTES) return UTF_8;
        int start = ByteBuffer.wrap(bytes).getInt();
        if (start == 0xFFFE0000) return Charset.forName("UTF-32LE");
        if (start == 0x0000FEFF) return Charset.forName("UTF-32BE");
        if (start >>> 16 == 0xFFFE || (bytes[0] > 0 && bytes[1] == 0)) return UTF_16LE;
        if (start >>> 16 == 0xFEFF || (bytes[0] == 0 && bytes[1] > 0)) return UTF_16BE;
        return UTF_8;
    }

    private static int lineAt(String text, int index) {
        return 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count();
    }
}
