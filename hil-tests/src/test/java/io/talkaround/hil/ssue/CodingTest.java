package io.talkaround.hil.ssue;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.HexFormat;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodingTest {
    /** Laid out by hand from TS 24.380 8.2.12. */
    private static final String QUEUE_INFO = "89cc000e80ff00014d435054" + "060b7369703a6140782e6f7267000000"
            + "0e0680ff00800000" + "090b7369703a6240782e6f7267000000" + "03020100" + "0d028400";

    @Test
    void sharesNoCodeWithTheProduct() {
        ArchRuleDefinition.noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.talkaround.protocol..", "io.talkaround.firmware..", "io.talkaround.audio..")
                .check(new ClassFileImporter().importPackagesOf(Agent.class));
    }

    @Test
    void readsAndWritesAFloorMessage() {
        Message message = Channel.FLOOR_CONTROL.decode(HexFormat.of().parseHex(QUEUE_INFO));

        assertThat(message)
                .isEqualTo(new Message(
                        "Floor Queue Position Info",
                        Map.of(
                                "SSRC",
                                "0x80FF0001",
                                "User ID",
                                "sip:a@x.org",
                                "SSRC of queued floor participant",
                                "0x80FF0080",
                                "Queued User ID",
                                "sip:b@x.org",
                                "Queue Position Info",
                                "1",
                                "Queue Priority Level",
                                "0",
                                "Floor Indicator",
                                "1000010000000000")));
        assertThat(HexFormat.of().formatHex(Channel.encode(message))).isEqualTo(QUEUE_INFO);
    }

    @ParameterizedTest
    @CsvSource({
        "89cc000e, 89cc000d, length",
        "4d435054, 4d435043, MCPT",
        "67000000, 67000100, padded",
        "0d02, 0d09, short"
    })
    void namesWhatIsWrongWithAFloorMessage(String right, String wrong, String fault) {
        byte[] datagram = HexFormat.of().parseHex(QUEUE_INFO.replace(right, wrong));

        assertThat(Channel.FLOOR_CONTROL.decode(datagram).get("Fault")).contains(fault);
    }

    @Property(seed = "711", tries = 500)
    void aDamagedFloorMessageIsNeverTakenForTheOriginal(@ForAll @Size(min = 1, max = 4) byte[] more) {
        byte[] longer = HexFormat.of().parseHex(QUEUE_INFO + HexFormat.of().formatHex(more));

        assertThat(Channel.FLOOR_CONTROL.decode(longer).name()).isEqualTo(Message.MALFORMED);
    }

    @Property(seed = "711", tries = 2000)
    void anyDatagramIsReported(@ForAll Channel channel, @ForAll @Size(max = 80) byte[] datagram) {
        assertThat(channel.decode(datagram).fields()).isNotEmpty();
    }
}
