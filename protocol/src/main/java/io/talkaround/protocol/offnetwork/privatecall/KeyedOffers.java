package io.talkaround.protocol.offnetwork.privatecall;

import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.sdp.KeyManagement;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.security.srtp.Security;
import io.talkaround.protocol.time.Throttles;
import io.talkaround.protocol.time.Timers;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Opens the key of an incoming private call before the call has a machine, so that a forged one neither rings nor makes
 * the radio busy (TS 24.379 11.2.2.4.3.2, TS 33.180 7.2.3).
 */
final class KeyedOffers {
    interface Taker {
        void take(SetupRequest request, InetAddress from, Protection protection);
    }

    private final Air air;
    private final Policy policy;
    private final Security security;
    private final Timers timers;
    private final Taker taker;

    /** Each costs the worker a tenth of a second or more. Callers share these by a hash of their addresses. */
    private final Throttles openings = new Throttles(8, 4, Duration.ofSeconds(4));

    private @Nullable SetupRequest opening;
    private @Nullable SetupRequest refused;

    KeyedOffers(Air air, Policy policy, Security security, Timers timers, Taker taker) {
        this.air = air;
        this.policy = policy;
        this.security = security;
        this.timers = timers;
        this.taker = taker;
    }

    void onRequest(SetupRequest request, InetAddress from) {
        Optional<Octets> key = KeyManagement.find(request.sdpOffer());
        boolean offersSrtp = SessionDescription.parse(request.sdpOffer())
                .filter(SessionDescription::srtp)
                .isPresent();
        if (key.isEmpty() && !offersSrtp && !policy.profile().privateCalls().srtp()) {
            taker.take(request, from, Protection.NONE);
        } else if (isSameCall(request, refused)) {
            Dialogue.reject(air, policy, request, PrivateReject.Reason.E2E_SECURITY_CONTEXT_FAILURE, from);
        } else if (opening == null && (key.isEmpty() || openings.admits(from.hashCode(), timers.nowNs()))) {
            open(request, from, key);
        } else {
            air.drop(isSameCall(request, opening) ? Tally.Of.IGNORED_CALL_CONTROL : Tally.Of.OVER_LIMIT);
        }
    }

    private void open(SetupRequest request, InetAddress from, Optional<Octets> key) {
        opening = request;
        try {
            security.takePck(
                    request.caller(),
                    key,
                    Outcome.of(protection -> onOpened(request, from, protection), why -> refuse(request, from, why)));
        } catch (Refusal refusal) {
            refuse(request, from, refusal.getMessage());
        }
    }

    private void onOpened(SetupRequest request, InetAddress from, Protection protection) {
        if (!isSameCall(request, opening)) {
            security.release(protection);
            return;
        }
        opening = null;
        taker.take(request, from, protection);
    }

    private void refuse(SetupRequest request, InetAddress from, String why) {
        if (!isSameCall(request, opening)) return;
        opening = null;
        refused = request;
        Dialogue.reject(air, policy, request, PrivateReject.Reason.E2E_SECURITY_CONTEXT_FAILURE, from);
        security.onRefused("A private call from " + request.caller(), why);
    }

    /** The caller may give up before the key is open. */
    void onMessage(ToPeer message) {
        if (message instanceof PrivateSignal signal
                && signal.kind() == PrivateSignal.Kind.RELEASE
                && isSameCall(message, opening)) abandon();
    }

    void abandon() {
        opening = null;
    }

    private static boolean isSameCall(ToPeer message, @Nullable SetupRequest request) {
        return request != null
                && message.callId() == request.callId()
                && message.caller().equals(request.caller());
    }
}
