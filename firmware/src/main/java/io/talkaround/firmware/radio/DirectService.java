package io.talkaround.firmware.radio;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.link.Attachment;
import io.talkaround.firmware.link.UdpLink;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.protocol.common.IpLiteral;
import java.io.IOException;
import java.net.InetAddress;
import java.util.function.Consumer;

/** Keeps the direct link on its interface, as that goes down, is made anew or changes its address. */
final class DirectService {
    private final Codeplug codeplug;
    private final UdpLink link;
    private final EventLoop loop;
    private final Announcer announcer;
    private final Consumer<Boolean> onAvailable;
    private volatile String trouble = "";

    /** The address last in use, which the supervisor's thread reads. */
    private volatile InetAddress address;

    /** {@code onAvailable} is told on the core thread of every change. */
    DirectService(Codeplug codeplug, UdpLink link, EventLoop loop, Announcer announcer, Consumer<Boolean> onAvailable) {
        this.codeplug = codeplug;
        this.link = link;
        this.loop = loop;
        this.announcer = announcer;
        this.onAvailable = onAvailable;
        address = link.address();
    }

    /** At boot. Unless the interface may come late, its absence is the user's mistake. */
    static void attach(UdpLink link, Codeplug codeplug, boolean comesLate) throws Failure {
        Attachment attachment;
        try {
            attachment = Attachment.find(codeplug);
        } catch (IOException absent) {
            if (comesLate) return;
            throw Failure.badInput(String.valueOf(absent.getMessage()));
        }
        try {
            link.attach(attachment);
        } catch (IOException unusable) {
            if (!comesLate) throw Failure.jobFailed(String.valueOf(unusable.getMessage()));
        }
    }

    /** For the supervisor's thread: asking the system about interfaces is slow. */
    void onNetworkChange() {
        try {
            Attachment found = Attachment.find(codeplug, address);
            loop.postSurely(() -> use(found));
        } catch (IOException absent) {
            loop.postSurely(() -> lose(absent));
        }
    }

    /** From any thread. */
    boolean isAttached() {
        return trouble.isEmpty();
    }

    private void use(Attachment found) {
        Attachment current = link.attachment();
        if (current != null && current.isSameAs(found)) return;
        try {
            link.attach(found);
        } catch (IOException unusable) {
            lose(unusable);
            return;
        }
        address = found.address();
        trouble = "";
        announcer.recovered(
                "Direct mode is on " + codeplug.interfaceName() + " at " + IpLiteral.format(found.address()) + ".");
        onAvailable.accept(true);
    }

    private void lose(IOException cause) {
        link.detach();
        String message = String.valueOf(cause.getMessage());
        if (!message.equals(trouble)) announcer.fault(message);
        trouble = message;
        onAvailable.accept(false);
    }
}
