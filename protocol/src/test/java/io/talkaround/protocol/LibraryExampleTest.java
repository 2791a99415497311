package io.talkaround.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import gov.nist.javax.sip.parser.ViaParser;
import io.talkaround.protocol.offnetwork.ClientBuilder;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each example of the manual is compiled and run as a user would, and prints what the manual shows. */
class LibraryExampleTest {
    @TempDir
    Path folder;

    @Test
    void theOffNetworkExampleRunsWithNothingButThisModule() throws Exception {
        run("## Without a server", homeOf(ClientBuilder.class));
    }

    @Test
    void theOnNetworkExampleNeedsTheSipParserToo() throws Exception {
        run("## Through a server", homeOf(ClientBuilder.class) + File.pathSeparator + homeOf(ViaParser.class));
    }

    private void run(String heading, String classPath) throws Exception {
        String page = Files.readString(Path.of(System.getProperty("talkaround.checkout"), "docs/library.md"));
        String section = page.substring(page.indexOf(heading));
        Path source = Files.writeString(folder.resolve("Example.java"), block(section, "java"));
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        classPath,
                        source.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(java.getInputStream().readAllBytes(), UTF_8)).isEqualTo(block(section, "text"));
    }

    private static String homeOf(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }

    private static String block(String page, String language) {
        int start = page.indexOf('\n', page.indexOf("```" + language)) + 1;
        return page.substring(start, page.indexOf("```", start));
    }
}
