package io.talkaround.hil.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Selector;
import java.util.List;
import org.tomlj.Toml;

/** Uses once each library that a radio on the virtual board needs, and says that it is ready. */
public final class BareJvm {
    private BareJvm() {}

    public static void main(String[] args) throws IOException {
        Toml.parse("format = 1");
        for (String library : List.of("libvo-amrwbenc.so.0", "libopencore-amrwb.so.0", "libspeexdsp.so.1"))
            NativeLibrary.getInstance(library);
        try (Selector selector = Selector.open();
                DatagramChannel channel = DatagramChannel.open(); ) {
            JsonGenerator json = new JsonFactory().createGenerator(System.out);
            channel.configureBlocking(false).register(selector, 0);
            json.writeStartObject();
            json.writeStringField("event", "ready");
            json.writeEndObject();
            json.writeRaw('\n');
            json.flush();
        }
    }
}
