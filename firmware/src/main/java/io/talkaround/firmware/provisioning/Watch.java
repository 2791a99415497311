package io.talkaround.firmware.provisioning;

import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.ResourceList;
import io.talkaround.protocol.onnetwork.documents.XcapDiff;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.BackOff;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The xcap-diff subscriptions of one registration (TS 24.484 6.3.13.2.2, TS 24.481 6.3.13.2.1). */
final class Watch {
    private final Signalling signalling;
    private final Supplier<String> token;
    private final Consumer<XcapDiff> onDiff;
    private final Consumer<String> fault;
    private final Timer retry;
    private final BackOff backOff;

    /** The server to ask, by path. */
    private final Map<String, String> wanted = new LinkedHashMap<>();

    private final Set<String> asked = new HashSet<>();
    private final Set<String> accepted = new HashSet<>();
    private boolean authorised;
    private boolean stopped;

    Watch(
            Signalling signalling,
            Step.Surroundings around,
            Supplier<String> token,
            Consumer<XcapDiff> onDiff,
            Consumer<String> fault) {
        this.signalling = signalling;
        this.token = token;
        this.onDiff = onDiff;
        this.fault = fault;
        retry = around.timers().timer("xcap-diff retry", Duration.ZERO, this::subscribe);
        backOff = new BackOff(Duration.ofSeconds(5), Duration.ofMinutes(30), around.random());
    }

    void want(String server, List<String> paths) {
        paths.forEach(path -> wanted.put(path, server));
    }

    void onAuthorised() {
        authorised = true;
        subscribe();
    }

    void stop() {
        stopped = true;
        onLost();
    }

    void onLost() {
        authorised = false;
        asked.clear();
        accepted.clear();
        retry.stop();
    }

    /** To whatever is wanted and not yet asked for. */
    void subscribe() {
        if (!authorised || stopped) return;
        Map<String, List<String>> byServer = new LinkedHashMap<>();
        wanted.forEach((path, server) -> {
            if (asked.add(path))
                byServer.computeIfAbsent(server, any -> new ArrayList<>()).add(path);
        });
        byServer.forEach((server, paths) ->
                signalling.subscribe(server, request(paths), reply -> onReply(reply, paths), this::onNotify));
    }

    private Content request(List<String> paths) {
        return Content.NONE
                .with("P-Preferred-Service", Signalling.ICSI)
                .with("Event", XcapDiff.EVENT)
                .with("Accept", XcapDiff.TYPE)
                .with("Expires", "4294967295")
                .with(new McpttInfo()
                        .set(McpttInfo.Parameter.ACCESS_TOKEN, token.get())
                        .toPart())
                .with(ResourceList.of(paths));
    }

    private void onReply(Reply reply, List<String> paths) {
        if (reply.isSuccess()) {
            backOff.reset();
            accepted.addAll(paths);
            return;
        }
        // A subscription that has outlived its token is made anew without a word.
        if (!accepted.removeAll(paths))
            fault.accept("The server has refused to send changed documents and group keys: " + reply.explanation()
                    + ". The radio keeps trying.");
        paths.forEach(asked::remove);
        retry.startFor(backOff.nextNs());
    }

    private void onNotify(Content notify) {
        notify.body(XcapDiff.TYPE)
                .ifPresent(
                        body -> XcapDiff.read(body)
                                .ifPresentOrElse(
                                        onDiff,
                                        () -> fault.accept(
                                                "The server's news of changed documents is not xcap-diff XML, and is dropped.")));
    }
}
