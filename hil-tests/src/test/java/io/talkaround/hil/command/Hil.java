package io.talkaround.hil.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.process.Launcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;

/** One run of {@code talkaround hil} in a process of its own, and what it left. */
record Hil(int status, String said, Path out) {
    static final Path RIGS = Path.of(System.getProperty("talkaround.checkout"), "hil-tests", "rigs");

    /** A machine that runs the tests may be too busy throughout to judge a timer of 40 ms. */
    static final String LENIENT = "format = 1\nkind = 'loopback'\ntolerance = '750ms'\n";

    static Hil run(Path directory, String... arguments) throws Exception {
        return runWithin(List.of(), directory, arguments);
    }

    static Hil runWithin(List<String> wrapper, Path directory, String... arguments) throws Exception {
        List<String> line = new ArrayList<>(wrapper);
        line.addAll(Launcher.talkaround(List.of("hil")));
        line.addAll(List.of(arguments));
        Process process = new ProcessBuilder(line)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Hil(process.waitFor(), said, directory.resolve("hil-out"));
    }

    String junit(String xpath) throws Exception {
        return XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        xpath,
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(out.resolve("junit.xml").toFile()));
    }

    List<String> tshark(String caseName, String filter, String field) throws Exception {
        Process tshark = new ProcessBuilder(
                        "tshark",
                        "-r",
                        out.resolve(caseName + ".pcap").toString(),
                        "-d",
                        "udp.port==20002,rtcp",
                        "-d",
                        "udp.port==20012,rtcp",
                        "-Y",
                        filter,
                        "-T",
                        "fields",
                        "-e",
                        field)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> lines = tshark.inputReader(UTF_8).lines().toList();
        assertThat(tshark.waitFor()).isZero();
        return lines;
    }
}
