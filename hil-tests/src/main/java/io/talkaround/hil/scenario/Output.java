package io.talkaround.hil.scenario;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Alert;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToGroup;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A message or a notice as a table writes it: its name and, in brackets, facts about it. */
record Output(String name, List<String> facts) {
    static Output parse(String text) {
        int bracket = text.indexOf(" (");
        if (bracket < 0) return new Output(text, List.of());
        return new Output(text.substring(0, bracket), Row.items(text.substring(bracket + 2, text.length() - 1)));
    }

    private static Output of(String name, Object... facts) {
        return new Output(
                name,
                Arrays.stream(facts)
                        .map(fact -> fact instanceof Enum<?> ? Cast.inWords(fact) : Cast.inLetters(fact))
                        .toList());
    }

    /** A table need not list every fact. */
    boolean satisfies(Output expected) {
        return name.equals(expected.name) && facts.containsAll(expected.facts);
    }

    static Output of(Notice notice) {
        Output told = of(Cast.inWords(notice.event()).replace(' ', '-'), notice.kind(), notice.type(), notice.number());
        return told.and(notice.with()).and(notice.user()).and(notice.text());
    }

    /** Decodes what went over the air. */
    static Output of(Datagram datagram) {
        Output message =
                switch (datagram.channel()) {
                    case SPEECH -> of("RTP");
                    case FLOOR_CONTROL -> floorControl(datagram.payload());
                    case CALL_CONTROL ->
                        MonpReader.read(datagram.payload())
                                .map(read -> read instanceof ToPeer toPeer ? toPeer(toPeer) : toGroup((ToGroup) read))
                                .orElse(of("malformed call control"));
                };
        return message.and(Cast.inWords(datagram.priority()) + " priority");
    }

    private static Output floorControl(ByteBuffer payload) {
        FloorMessage message = new FloorMessage();
        if (message.wrap(payload, 0) == FloorMessage.MALFORMED || message.type() == FloorMessageType.OTHER) {
            return of("malformed floor control");
        }
        String words = Pattern.compile("\\b[a-z]")
                .matcher(Cast.inWords(message.type()))
                .replaceAll(letter -> letter.group().toUpperCase(Locale.ROOT));
        return of("Floor " + words, "for " + message.user(), message.isBroadcast() ? "broadcast" : message.callType())
                .and(message.supportsQueueing() ? "queueing" : "no queueing");
    }

    private static Output toGroup(ToGroup message) {
        if (message instanceof Announcement it) {
            return of(
                    "GROUP CALL ANNOUNCEMENT",
                    it.lastChange().type(),
                    "originator " + it.call().originator(),
                    "changer " + it.lastChange().user(),
                    it.confirm() ? "confirm" : "no confirm",
                    it.probeResponse() ? "probe response" : "no probe response");
        } else if (message instanceof GroupAccept it) {
            return of("GROUP CALL ACCEPT", it.type(), "sender " + it.sender());
        } else if (message instanceof TypeEnd it) {
            return of(
                    "GROUP CALL " + capitals(it.ended()) + " END",
                    "changer " + it.user(),
                    "originator " + it.originator());
        } else if (message instanceof Broadcast it) {
            return of("GROUP CALL BROADCAST", "originator " + it.originator());
        } else if (message instanceof BroadcastEnd it) {
            return of("GROUP CALL BROADCAST END", "originator " + it.originator());
        } else if (message instanceof Alert it) {
            return of(
                    "GROUP EMERGENCY ALERT",
                    "originator " + it.originator(),
                    it.organization().text(),
                    located(it.location()));
        } else if (message instanceof AlertSignal it) {
            return of(
                    "GROUP EMERGENCY ALERT " + capitals(it.kind()),
                    "originator " + it.originator(),
                    "sender " + it.sender());
        }
        return of("GROUP CALL PROBE");
    }

    private static Output toPeer(ToPeer message) {
        Output named = of("PRIVATE CALL ACCEPT");
        if (message instanceof SetupRequest it) {
            named = of(
                    "PRIVATE CALL SETUP REQUEST",
                    it.type(),
                    it.manual() ? "manual" : "automatic",
                    located(it.location()));
        } else if (message instanceof PrivateReject it) {
            named = of("PRIVATE CALL REJECT", it.reason());
        } else if (message instanceof PrivateSignal it) {
            String kind = capitals(it.kind());
            named = of((kind.startsWith("CANCEL") ? "PRIVATE EMERGENCY CALL " : "PRIVATE CALL ") + kind);
        }
        return named.and("caller " + message.caller()).and("callee " + message.callee());
    }

    private static String located(@Nullable Octets location) {
        return location == null ? "no location" : "location";
    }

    private static String capitals(Enum<?> constant) {
        return constant.name().replace('_', ' ');
    }

    private Output and(@Nullable Object fact) {
        if (fact == null) return this;
        return new Output(
                name,
                Stream.concat(facts.stream(), Stream.of(Cast.inLetters(fact))).toList());
    }

    @Override
    public String toString() {
        return facts.isEmpty() ? name : name + " (" + String.join(", ", facts) + ")";
    }
}
