package io.talkaround.hal.at;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hal.modem.Addressing;
import java.net.InetAddress;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContextParametersTest {
    private static final String HEAD = "+CGCONTRDP: 1,5,\"apn\",";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "10.0.0.2.255.0.0.0","10.0.0.1","192.0.2.53","0.0.0.0","","",0,0,1430 | 10.0.0.2 | 192.0.2.53 | 1430
            "10.0.0.2","255.0.0.0","10.0.0.1","192.0.2.53",,,,0,0,1430            | 10.0.0.2 | 192.0.2.53 | 1430
            10.0.0.2,,192.0.2.53                                                  | 10.0.0.2 | 192.0.2.53 | 1358
            "2001:DB8::2 FFFF:FFFF::","FE80::1","2001:DB8::53",,,,0,0,576         | 2001:db8::2 | 2001:db8::53 | 1358
            32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.2,,32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.1 | 2001:db8::2 | 2001:db8::1 | 1358
            """)
    void eachFormIsReadAndOnlyForItsFamily(String fields, String address, String server, int mtu) throws Exception {
        AtLine line = AtLine.parse(HEAD + fields);
        Addressing given = ContextParameters.read(line, address.contains(":"));
        assertThat(given.address()).isEqualTo(InetAddress.getByName(address));
        assertThat(given.nameServers()).containsExactly(InetAddress.getByName(server));
        assertThat(given.mtu()).isEqualTo(mtu);
        assertThat(ContextParameters.read(line, !address.contains(":"))).isNull();
    }

    @Test
    void rubbishGivesAHostsAddressOrNone() {
        List<String> pieces = List.of("10.0.0.2", "0.0.0.0", "999", ".", ":", "::1", "1::", ",", "\"", " ", "/", "ff");
        Random random = new Random(1);
        int found = 0;
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder(HEAD);
            random.ints(6, 0, pieces.size()).forEach(piece -> text.append(pieces.get(piece)));
            Addressing given = ContextParameters.read(AtLine.parse(text.toString()), i % 2 == 0);
            if (given == null) continue;
            found++;
            assertThat(given.address().getAddress())
                    .hasSize(i % 2 == 0 ? 16 : 4)
                    .isNotEqualTo(new byte[4]);
        }
        assertThat(found).isPositive();
    }
}
