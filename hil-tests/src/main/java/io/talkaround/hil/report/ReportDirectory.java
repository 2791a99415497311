package io.talkaround.hil.report;

import io.talkaround.firmware.pcap.PcapFormat;
import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Packet;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The directory that {@code hil run} fills. */
public final class ReportDirectory {
    private final Path directory;

    /** Makes it, and takes away the last run's verdicts, which a run that is cut short must not seem to have given. */
    public ReportDirectory(Path directory) throws IOException {
        this.directory = Files.createDirectories(directory);
        if (!Files.isWritable(directory)) throw new AccessDeniedException(directory.toString());
        Files.deleteIfExists(directory.resolve("junit.xml"));
        Files.deleteIfExists(page());
    }

    public Path page() {
        return directory.resolve("report.html");
    }

    public void write(List<Outcome> outcomes, String rig) throws IOException {
        for (Outcome outcome : outcomes) writeCapture(outcome);
        Files.writeString(page(), HtmlReport.of(outcomes, rig));
        Files.writeString(directory.resolve("junit.xml"), JunitXml.of(outcomes, rig));
    }

    private void writeCapture(Outcome outcome) throws IOException {
        PcapFormat format = new PcapFormat();
        ByteBuffer record = ByteBuffer.allocate(PcapFormat.OVERHEAD + 65_536);
        try (OutputStream file =
                Files.newOutputStream(directory.resolve(outcome.of().name() + ".pcap"))) {
            file.write(PcapFormat.fileHeader());
            WritableByteChannel out = Channels.newChannel(file);
            for (Arrow arrow : outcome.result().trace()) {
                Packet packet = arrow.packet();
                if (packet == null) continue;
                long micros = outcome.began().toEpochMilli() * 1000 + arrow.at().toNanos() / 1000;
                format.record(record.clear(), micros, packet.from(), packet.to(), packet.payload());
                out.write(record.flip());
            }
        }
    }
}
