package io.talkaround.protocol.networkfloor;

import io.talkaround.protocol.floormessage.ServerMessage;

/** One state of 6.2.4. An input for which it has no procedure is discarded (6.2.4.1). */
interface State {

    String title();

    default void onPttPressed(Participant floor) {}

    default void onPttReleased(Participant floor) {}

    default void onGranted(Participant floor, ServerMessage granted) {}

    default void onTaken(Participant floor, ServerMessage taken) {}

    default void onIdle(Participant floor, ServerMessage idle) {}

    default void onDeny(Participant floor, ServerMessage deny) {}

    default void onRevoke(Participant floor, ServerMessage revoke) {}

    default void onQueuePosition(Participant floor, ServerMessage info) {}

    default void onQueuedRequestCancelled(Participant floor) {}

    /** The server has ended the own turn in a multi-talker group. */
    default void onOwnTurnReleased(Participant floor, ServerMessage released) {}
}
