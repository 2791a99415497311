package io.talkaround.protocol.media.floormessage;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Devices;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Tshark;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wireshark's dissector reads each kind of floor message as the floor participant sends it. */
class TsharkTest {
    private static final String DATA = "rtcp.app_data.mcptt.";
    private static final List<String> FIELDS = List.of(
            "rtcp.app.subtype",
            "rtcp.ssrc.identifier",
            DATA + "user_id",
            DATA + "floor_ind",
            DATA + "priority",
            DATA + "duration",
            DATA + "rtcp",
            "rtcp.mcptt.granted_partys_id",
            DATA + "rej_cause.floor_deny",
            DATA + "queue_size",
            "rtcp.mcptt.queued_user_id",
            DATA + "queue_pos_inf",
            DATA + "queue_pri_lev",
            "_ws.expert");

    @TempDir
    Path folder;

    @Test
    void decodesEveryMessageWithTheExpectedFields() throws Exception {
        Bench radio = new Setup().ownPriority(5).inState(SILENCE);
        radio.give("PTT pressed");
        radio.waitMs(120);
        Stream.of(
                        "B: Request prio=4 B [AF]",
                        "C: Request prio=3 C [AF]",
                        "D: Request D [A]",
                        "PTT released",
                        "B: RTP",
                        "upgrades",
                        "B: PositionInfo B A#1/5",
                        "asks position",
                        "cancels request")
                .forEach(radio::give);

        // The SSRC field is shown in decimal: A is 2164195344, B 2164195456 and C 2.
        assertThat(decode(radio.devices.datagrams))
                .containsExactly(
                        "subtype=0 user_id=sip:a@x.org floor_ind=0x8400 priority=5",
                        "subtype=0 user_id=sip:a@x.org floor_ind=0x8400 priority=5",
                        "subtype=0 user_id=sip:a@x.org floor_ind=0x8400 priority=5",
                        "subtype=2 user_id=sip:a@x.org floor_ind=0x8400 rtcp=2164195344 granted_partys_id=sip:a@x.org",
                        "subtype=9 user_id=sip:a@x.org floor_ind=0x8400 rtcp=2164195456 queued_user_id=sip:b@x.org queue_pos_inf=1 queue_pri_lev=4",
                        "subtype=9 user_id=sip:a@x.org floor_ind=0x8400 rtcp=2 queued_user_id=sip:c@x.org queue_pos_inf=2 queue_pri_lev=3",
                        "subtype=3 user_id=sip:d@x.org floor_ind=0x8400 floor_deny=1",
                        "subtype=1 user_id=sip:b@x.org floor_ind=0x8400 priority=4 duration=30 rtcp=2164195456,2 queue_size=1"
                                + " queued_user_id=sip:c@x.org queue_pos_inf=1 queue_pri_lev=3",
                        "subtype=0 user_id=sip:a@x.org floor_ind=0x1400 priority=5",
                        "subtype=8 user_id=sip:a@x.org",
                        "subtype=4 user_id=sip:a@x.org floor_ind=0x1400");
    }

    private List<String> decode(List<Devices.Datagram> datagrams) throws Exception {
        List<byte[]> octets =
                datagrams.stream().map(sent -> sent.bytes().array()).toList();
        return Tshark.fields(folder, octets, List.of("-d", "udp.port==40002,rtcp"), FIELDS).stream()
                .map(TsharkTest::fieldsPresent)
                .toList();
    }

    private static String fieldsPresent(String line) {
        String[] values = line.split("\t", -1);
        StringJoiner present = new StringJoiner(" ");
        for (int i = 0; i < values.length; i++) {
            String name = FIELDS.get(i).replaceAll(".*\\.", "");
            if (name.equals("identifier")) assertThat(values[i]).isEqualTo("0x80ff0010");
            else if (name.equals("floor_ind") && !values[i].isEmpty())
                present.add("floor_ind=0x" + Integer.toHexString(Integer.decode(values[i])));
            else if (!values[i].isEmpty()) present.add(name + "=" + values[i]);
        }
        return present.toString();
    }
}
