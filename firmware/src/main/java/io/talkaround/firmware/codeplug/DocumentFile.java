package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.documents.Document;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A configuration document that the user has named. */
public final class DocumentFile {
    private DocumentFile() {}

    public static Document read(Path file) throws Failure {
        String name = Printable.of(file.toString());
        try (InputStream in = Files.newInputStream(file)) {
            return Document.read(Octets.of(in.readNBytes(XmlReader.MAX_OCTETS + 1)));
        } catch (IOException trouble) {
            throw Failure.badInput(
                    "Cannot read " + name + ": " + FileTrouble.cause(trouble) + ". Name an XML document.");
        } catch (XmlReader.Malformed unusable) {
            throw Failure.badInput(name + " " + unusable.getMessage()
                    + ". Give the XML of TS 24.484 or TS 24.481, as the server has it.");
        }
    }
}
