package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallType;

/** A bearer's machines take a type that a gateway has raised for the user's own. This tells the two apart. */
public final class CarriedType {
    private CallType carried = CallType.BASIC;

    /** Before the gateway raises it. {@code raised} is what the machines hold to be the user's. */
    public void onCarried(CallType type, CallType raised) {
        if (type.outranks(raised)) carried = type;
    }

    /** The user asks for that type. */
    public void onWanted(CallType type, CallType raised) {
        if (raised != carried || !carried.outranks(type)) carried = CallType.BASIC;
    }

    public CallType usersOf(CallType raised) {
        return raised == carried ? CallType.BASIC : raised;
    }
}
