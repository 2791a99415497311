package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.board.Board;
import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoardsTest extends DeskTest {
    @Test
    void everyBoardFileIsBuiltInAndUsesOnlyTheLinesOfItsWiringTable() throws Exception {
        List<Path> files;
        try (Stream<Path> all = Files.list(Desk.CHECKOUT.resolve("board-configs"))) {
            files = all.filter(file -> file.toString().endsWith(".toml")).toList();
        }
        assertThat(files).hasSizeGreaterThanOrEqualTo(4).hasSameSizeAs(Board.builtInNames());
        for (Path file : files) {
            Board.read(file.getFileName().toString().replace(".toml", ""));
            String text = Files.readString(file);
            String table = text.substring(0, text.indexOf("format = 1"));
            Pattern.compile("line = \"(\\w+)\"")
                    .matcher(text)
                    .results()
                    .forEach(line -> assertThat(table).contains(line.group(1) + " "));
        }
    }

    @Test
    void doctorPassesAGoodRadioAndNamesEachMissingPartOfAnother() throws Exception {
        desk.file("ann.toml", desk.net.codeplug("ann", 1));
        Desk.Outcome good = desk.talkaround("doctor", "--codeplug", "ann.toml");
        assertThat(good.status()).isZero();
        assertThat(good.out()).contains("ok   speech", "ok   direct link").doesNotContain("BAD");

        desk.file("ann.toml", desk.net.codeplug("ann", 1).replace("\"lo\"", "'nosuch0'"));
        desk.file(
                "board.toml",
                "format = 1\n[sound]\nspeaker = 'NoSuchCard'\n[gpio]\nchip = 'no-such-chip'\nptt = { line = 'GPIO17' }\n");
        Desk.Outcome bad = desk.talkaround("doctor", "--codeplug", "ann.toml", "--board", "board.toml");
        assertThat(bad.status()).isEqualTo(1);
        assertThat(bad.out()
                        .lines()
                        .filter(line -> line.startsWith("BAD"))
                        .toList()
                        .toString())
                .contains("nosuch0", "NoSuchCard", "no-such-chip");
    }
}
