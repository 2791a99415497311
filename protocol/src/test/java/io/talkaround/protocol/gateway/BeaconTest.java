package io.talkaround.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.floorbench.Wire;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BeaconTest {
    private static final McpttId GROUP = McpttId.of("123456789"), USER = McpttId.of("sip:a@x.org");

    /** RFC 3550 6.4.2, 6.5 and 6.7. CBF43926 is the check value of CRC-32. */
    private static final byte[] ACTIVE =
            Wire.hex("80c90001 00000007  81ca0005 00000007 010b 7369703a6140782e6f7267 000000"
                    + "81cc0004 00000007 544b4757 cbf43926 03000000");

    @Test
    void itIsWrittenAndReadAsDocumented() {
        Beacon beacon = new Beacon(GROUP);
        assertThat(Wire.octets(beacon.write(7, USER, Beacon.Standing.ACTIVE))).isEqualTo(ACTIVE);

        ByteBuffer datagram = Wire.datagram(ACTIVE);
        assertThat(beacon.read(datagram)).isTrue();
        assertThat(List.of(beacon.ssrc, beacon.standing, beacon.user(datagram)))
                .containsExactly(7L, Beacon.Standing.ACTIVE, USER);
        assertThat(new Beacon(USER).read(datagram)).as("of another group").isFalse();
    }

    @Test
    void aDamagedOneIsRefusedOrNamesAUserWithinIt() {
        Random dice = new Random(1);
        Beacon beacon = new Beacon(GROUP);
        int taken = 0;
        for (int i = 0; i < 20_000; i++) {
            byte[] octets =
                    Arrays.copyOf(ACTIVE, dice.nextBoolean() ? ACTIVE.length : 1 + dice.nextInt(ACTIVE.length + 8));
            for (int changes = dice.nextInt(4); changes > 0; changes--)
                octets[dice.nextInt(octets.length)] = (byte) dice.nextInt();
            ByteBuffer datagram = ByteBuffer.wrap(octets);
            if (!beacon.read(datagram)) continue;
            taken++;
            assertThat(beacon.user(datagram).length()).isLessThan(octets.length);
        }
        assertThat(taken).isBetween(1000, 19_000);
    }
}
