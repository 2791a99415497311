package io.talkaround.hil.sipserver;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.HopImpl;
import java.util.List;
import java.util.ListIterator;
import javax.sip.SipStack;
import javax.sip.address.Hop;
import javax.sip.address.Router;
import javax.sip.message.Request;
import org.jspecify.annotations.Nullable;

/** Sends each request down its client's flow, whatever address the client has named. The stack makes it by name. */
public final class FlowRouter implements Router {
    public FlowRouter(SipStack stack, @Nullable String outboundProxy) {}

    @Override
    public Hop getNextHop(Request request) {
        Flow flow = (Flow) ((SIPRequest) request).getApplicationData();
        return new HopImpl(
                flow.peer().getAddress().getHostAddress(), flow.peer().getPort(), flow.transport());
    }

    @Override
    @Deprecated
    @SuppressWarnings("InlineMeSuggester") // only the stack calls it
    public ListIterator<Hop> getNextHops(Request request) {
        return List.of(getNextHop(request)).listIterator();
    }

    @Override
    public @Nullable Hop getOutboundProxy() {
        return null;
    }
}
