package io.talkaround.hil.modem;

import io.talkaround.protocol.common.IpLiteral;
import java.net.InetAddress;

/** What the simulated network gives its nth bearer. No two in a row share an address or a name server. */
record Lease(int number, boolean ipv6) {
    static final int MTU = 1400;

    InetAddress address() {
        return host("10.64.0.", "2001:db8:64::", 2 + number % 90);
    }

    InetAddress gateway() {
        return host("10.64.0.", "2001:db8:64::", 1);
    }

    InetAddress nameServer() {
        return host("198.51.100.", "2001:db8::", 53 + number % 2);
    }

    /** Where an MCPTT server is expected. */
    InetAddress server() {
        return host("198.51.100.", "2001:db8::", 10);
    }

    private InetAddress host(String four, String six, int last) {
        return IpLiteral.parse((ipv6 ? six : four) + last).orElseThrow();
    }
}
