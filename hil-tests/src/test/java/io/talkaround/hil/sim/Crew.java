package io.talkaround.hil.sim;

import static io.talkaround.hil.sim.Agenda.MS;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.hil.virtual.VirtualRadio;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Three radios with default timers on a link of the test's making, a millisecond at a time. Only Cat can pre-empt. */
final class Crew {
    interface Command {
        void give(Client client) throws Refusal;
    }

    final class Radio implements VirtualRadio.Surroundings {
        final VirtualRadio radio;
        final List<String> told = new ArrayList<>();
        final int[] played = new int[4];
        /** By timestamp, so that a repeat does not count. */
        final Set<Integer> framesHeard = new HashSet<>();

        final int number;
        boolean on = true;
        boolean pauses;
        int spoken, controlSent;
        long grantedMs = -1;

        Radio(int number, boolean queueing, long seed) {
            this.number = number;
            List<Member> members = IntStream.rangeClosed(1, 3)
                    .mapToObj(n -> new Member(id(n), n == 3 ? 5 : 0, Fleet.addressOf(n)))
                    .toList();
            MediaAddress media =
                    new MediaAddress(IpLiteral.parse("239.255.10.1").orElseThrow(), 40_000, 40_002);
            Group group = new Group("fire", id(0), media, queueing, 8, false, members, 0, Permission.ofGroups(), false);
            User user = new User(id(number), number == 3 ? 5 : 0, "Fire", EnumSet.allOf(Permission.class), Set.of());
            Profile profile =
                    new Profile(user, List.of(group), 255, PrivateCalls.DEFAULTS, Speech.DEFAULTS, Timing.DEFAULTS);
            radio = new VirtualRadio(
                    profile, number, Fleet.addressOf(number), new SplittableRandom(4 * seed + number), this);
        }

        Radio does(Command command) {
            try {
                command.give(radio.client());
            } catch (Refusal refusal) {
                throw new AssertionError(refusal);
            }
            return this;
        }

        void press() {
            does(Client::pressPtt);
        }

        void release() {
            does(Client::releasePtt).radio.finishRecording();
        }

        boolean talks() {
            return radio.client().isTransmitting();
        }

        long holdMs() {
            return radio.linkHoldNs() / MS;
        }

        @Override
        public long utcSeconds() {
            return 1_700_000_000 + nowMs() / 1000;
        }

        @Override
        public boolean mayBeSlow() {
            return true;
        }

        @Override
        public void onSent(Datagram datagram) {
            if (datagram.channel() != Datagram.Channel.SPEECH) controlSent++;
            long arrivalMs = link.applyAsLong(nowMs());
            if (loses.test(datagram) || arrivalMs < 0) return;
            agenda.at(arrivalMs * MS, () -> {
                for (Radio other : all) if (other != this && other.on) other.radio.receive(datagram);
            });
        }

        @Override
        public void onNotice(Notice notice) {
            told.add(notice.event().name());
            if (notice.event().name().equals("FLOOR_GRANTED")) grantedMs = nowMs();
        }

        @Override
        public void onPlayed(int ssrc) {
            played[ssrc]++;
        }

        @Override
        public void onFramePlayed(int ssrc, int rtpTimestamp, byte[] frame) {
            if (AmrFrames.typeOf(frame) <= AmrFormat.FASTEST_MODE) framesHeard.add(rtpTimestamp);
        }

        void forgetWhatItHeard() {
            framesHeard.clear();
            told.clear();
        }
    }

    final Radio ann, bob, cat;
    private final List<Radio> all;
    private final Agenda agenda = new Agenda();

    /** When a packet that is sent at a given time arrives, in milliseconds; negative to lose it. */
    LongUnaryOperator link;

    Predicate<Datagram> loses = datagram -> false;
    int overlapMs;

    Crew(LongUnaryOperator link, boolean queueing, long seed) {
        this.link = link;
        ann = new Radio(1, queueing, seed);
        bob = new Radio(2, queueing, seed);
        cat = new Radio(3, queueing, seed);
        all = List.of(ann, bob, cat);
    }

    static McpttId id(int number) {
        return McpttId.of("sip:" + number + "@example.org");
    }

    long nowMs() {
        return agenda.nowNs() / MS;
    }

    void pass(long ms) {
        for (long i = 0; i < ms; i++) {
            if (nowMs() > 600_000) throw new AssertionError("What the test waits for does not happen.");
            for (Radio each : all) each.radio.client().setTime(agenda.nowNs() + MS);
            agenda.runFor(MS);
            int talkers = 0;
            for (Radio each : all) {
                each.radio.client().runTimers();
                if (nowMs() % 20 == 0 && each.radio.isMicrophoneOpen()) {
                    each.spoken++;
                    each.radio.speak(each.pauses && nowMs() % 1000 < 400);
                }
                if (each.talks()) talkers++;
            }
            if (talkers > 1) overlapMs++;
        }
    }

    /** A whole burst, and the quiet after it. */
    void say(Radio radio, int ms) {
        radio.press();
        pass(ms);
        radio.release();
        pass(2500);
    }

    List<Integer> talkers() {
        return all.stream().filter(Radio::talks).map(radio -> radio.number).toList();
    }

    List<String> callIdentifiers() {
        return all.stream()
                .map(each -> String.valueOf(
                        each.radio.client().status().get(0).stored().get("call identifier")))
                .distinct()
                .toList();
    }
}
