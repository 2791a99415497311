package io.talkaround.firmware.mmi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

public final class MmiFuzzer {
    private MmiFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        Files.writeString(
                Path.of(System.getProperty("corpus"), "seed"),
                "\uFEFFptt down\r\ncall private sip:b@x\nupgrade imminent-peril\nselect fire\nquit when-idle");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        List<MmiCommand> obeyed = new ArrayList<>();
        CommandLines lines = new CommandLines(new Operator() {
            @Override
            public void obey(MmiCommand command) {
                obeyed.add(command);
            }

            @Override
            public void refuse(String why) {}
        });
        for (byte[] piece : List.of(input, "\nptt up\n".getBytes(UTF_8))) lines.add(piece, piece.length);
        assertThat(obeyed).endsWith(new MmiCommand(Verb.PTT_UP));
    }
}
