package io.talkaround.protocol.config;

import io.talkaround.protocol.common.Transport;
import java.net.InetAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where and as whom the radio registers.
 *
 * @param host the name or address of the first hop, a P-CSCF or any SIP proxy. Every request goes there
 * @param identity the public user identity, for From and for the To of REGISTER
 * @param domain the Request-URI of REGISTER is {@code sip:} and this
 * @param password null if the server asks for none
 * @param address the own address; null for the one that leads to the server
 * @param localPort 0 for any
 * @param caFile the certificates, in PEM, that a server's has to come from; null for the system's
 * @param keepAlive the longest that the link to the server stays silent
 * @param answerWithin a server that says nothing at all to a request for this long is lost
 */
public record SipAccount(
        String host,
        int port,
        Transport transport,
        String identity,
        String domain,
        String username,
        @Nullable String password,
        @Nullable InetAddress address,
        int localPort,
        @Nullable String caFile,
        Duration keepAlive,
        Duration answerWithin) {
    public static final Duration ANSWER_WITHIN = Duration.ofSeconds(5);

    /** Without the password. */
    @Override
    public String toString() {
        return identity + " at " + host + ":" + port;
    }
}
