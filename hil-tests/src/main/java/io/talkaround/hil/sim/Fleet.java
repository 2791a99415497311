package io.talkaround.hil.sim;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The codeplugs of a run. The seed picks the options, so that many runs cover their combinations. */
final class Fleet {
    static final String GROUP = "fire";
    static final McpttId GROUP_ID = McpttId.of("sip:fire@example.org");
    static final InetAddress SERVER = address(198, 51, 100, 1);

    /** A codeplug lists only the user's crew, so a radio is the same size in a group of any size. */
    private static final int CREW = 8;

    private static final int HIGHEST_PRIORITY = 255;
    private static final MediaAddress MEDIA = new MediaAddress(address(239, 255, 10, 1), 40_000, 40_002);

    private Fleet() {}

    static List<Profile> profiles(int radios, int twins, Timing timing, Dice dice) {
        boolean queueing = dice.chance(0.75);
        boolean confirm = dice.chance(0.25);
        List<Member> members = IntStream.rangeClosed(1, radios)
                .mapToObj(n -> new Member(
                        McpttId.of("sip:radio" + n + "@example.org"),
                        dice.chance(0.2) ? 1 + dice.below(3) : 0,
                        addressOf(n)))
                .toList();
        List<Profile> profiles = new ArrayList<>();
        for (int own = 0; own < radios; own++) {
            List<Member> crew = new ArrayList<>();
            for (int next = 1; next < Math.min(CREW, radios); next++) crew.add(members.get((own + next) % radios));
            Group group = new Group(
                    GROUP,
                    GROUP_ID,
                    MEDIA,
                    queueing,
                    Group.DEFAULT_QUEUE_SIZE,
                    confirm,
                    crew,
                    HIGHEST_PRIORITY,
                    Permission.ofGroups(),
                    false);
            Set<CallKind> askBefore = dice.chance(0.1) ? EnumSet.allOf(CallKind.class) : Set.of();
            Member self = members.get(originalOf(own + 1, twins) - 1);
            User user = new User(self.id(), self.priority(), "Fire", EnumSet.allOf(Permission.class), askBefore);
            PrivateCalls privateCalls = new PrivateCalls(
                    PrivateCalls.DEFAULTS.speechPort(),
                    PrivateCalls.DEFAULTS.floorPort(),
                    dice.chance(0.3),
                    queueing,
                    false,
                    false);
            profiles.add(new Profile(user, List.of(group), HIGHEST_PRIORITY, privateCalls, Speech.DEFAULTS, timing));
        }
        return profiles;
    }

    /** The radio whose ID this one has: of the first pairs, the second copies the first. */
    static int originalOf(int radio, int twins) {
        return radio % 2 == 0 && radio <= 2 * twins ? radio - 1 : radio;
    }

    /** Each user has a place of their own, by which an alert is known whatever name it goes by. */
    static Position placeOf(int radio) {
        return new Position(50 + radio / 100.0, 8);
    }

    /** The radio at that place; 0 for none. */
    static int radioAt(@Nullable Octets location) {
        return Position.ofUserLocation(location)
                .map(place -> (int) Math.round((place.latitude() - 50) * 100))
                .orElse(0);
    }

    /** Radios are numbered from 1. No socket is ever opened on these addresses. */
    static InetAddress addressOf(int radio) {
        return address(192, 0, 2, radio);
    }

    private static InetAddress address(int a, int b, int c, int d) {
        try {
            return InetAddress.getByAddress(new byte[] {(byte) a, (byte) b, (byte) c, (byte) d});
        } catch (UnknownHostException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
