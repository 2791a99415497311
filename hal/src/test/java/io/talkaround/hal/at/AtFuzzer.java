package io.talkaround.hal.at;

import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.wire.ModemRequests;
import io.talkaround.hal.wire.PlainSettings;
import io.talkaround.hal.wire.ScriptedWire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

public final class AtFuzzer {
    private AtFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        Files.writeString(Path.of(System.getProperty("corpus"), "seed"), """
+CEREG: 2,1,"0001","01A2D001",7
+CESQ: 99,99,255,255,20,80
+CGACT: 1,1
+CGCONTRDP: 1,5,"a","10.0.0.2.255.0.0.0","10.0.0.1","2001:db8::1","","","",0,0,1400
+CGEV: NW PDN DEACT 1
+QPINC: "SC",2,10
+CPIN: SIM PIN
OK
+CME ERROR: 14
RDY
""".replace("\n", "\r\n"));
    }

    public static void fuzzerTestOneInput(byte[] input) {

        ModemRequests.makeAll(
                new AtModem(new ScriptedWire(input, 50), PlainSettings.MODEM, new ModemState(covered -> {})));
    }
}
