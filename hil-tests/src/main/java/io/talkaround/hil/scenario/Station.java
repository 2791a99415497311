package io.talkaround.hil.scenario;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.hil.virtual.VirtualRadio;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Notice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One virtual radio of a scenario, with what has been sent its way and what it has done in the current row. */
final class Station implements VirtualRadio.Surroundings {
    /** A datagram on its way to this radio. It arrives only when a row says so. */
    static final class Incoming {
        final String sender;
        final String name;
        final Datagram datagram;
        boolean arrived;

        Incoming(String sender, String name, Datagram datagram) {
            this.sender = sender;
            this.name = name;
            this.datagram = datagram;
        }
    }

    final String name;
    final Profile profile;
    final VirtualRadio radio;
    final List<Incoming> incoming = new ArrayList<>();
    final List<Output> sent = new ArrayList<>();
    final List<Output> told = new ArrayList<>();
    final Set<MediaAddress> takenPorts = new HashSet<>();
    final List<String> played = new ArrayList<>();
    boolean stoppedPlaying;
    boolean inRange = true;

    @Nullable
    String refusal;

    private final Air air;
    private final Duration clock;

    Station(String name, Settings settings, List<String> radios, Air air) {
        this.name = name;
        this.air = air;
        clock = settings.clock();
        profile = settings.profile(radios);
        radio = new VirtualRadio(
                profile, Cast.ssrc(name), Cast.address(name), loadedDice(name, settings.draws()), this);
    }

    /** Tables say whose TFG2 expires first, so a radio always draws the same fraction. Call identifiers do vary. */
    private static RandomGenerator loadedDice(String name, double fraction) {
        SplittableRandom others = new SplittableRandom(Cast.ssrc(name));
        return new RandomGenerator() {
            @Override
            public long nextLong() {
                return others.nextLong();
            }

            @Override
            public double nextDouble() {
                return fraction;
            }
        };
    }

    Client client() {
        return radio.client();
    }

    void forgetDeeds() {
        sent.clear();
        told.clear();
        played.clear();
        stoppedPlaying = false;
        refusal = null;
    }

    @Override
    public long utcSeconds() {
        return air.utcSeconds() + clock.toSeconds();
    }

    @Override
    public void onSent(Datagram datagram) {
        sent.add(Output.of(datagram));
        air.carry(name, datagram);
    }

    @Override
    public void onNotice(Notice notice) {
        told.add(Output.of(notice));
    }

    @Override
    public void onPlayed(int ssrc) {
        played.add(Cast.inLetters("0x" + HexFormat.of().toHexDigits(ssrc)));
    }

    @Override
    public void onBurstEnded(int ssrc) {
        stoppedPlaying = true;
    }

    @Override
    public Octets location() {
        return Octets.of("where " + name + " is");
    }

    @Override
    public boolean isTaken(MediaAddress ports) {
        return takenPorts.contains(ports);
    }
}
