package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.media.floormessage.ServerMessage;

/** One state of 6.2.4. An input for which it has no procedure is discarded (6.2.4.1) and counted. */
interface FloorState {

    String title();

    default void onPttPressed(FloorParticipant floor) {
        floor.ignore();
    }

    default void onPttReleased(FloorParticipant floor) {
        floor.ignore();
    }

    default void onGranted(FloorParticipant floor, ServerMessage granted) {
        floor.ignore();
    }

    default void onTaken(FloorParticipant floor, ServerMessage taken) {
        floor.ignore();
    }

    default void onIdle(FloorParticipant floor, ServerMessage idle) {
        floor.ignore();
    }

    default void onDeny(FloorParticipant floor, ServerMessage deny) {
        floor.ignore();
    }

    default void onRevoke(FloorParticipant floor, ServerMessage revoke) {
        floor.ignore();
    }

    default void onQueuePosition(FloorParticipant floor, ServerMessage info) {
        floor.ignore();
    }

    default void onQueuedRequestCancelled(FloorParticipant floor) {
        floor.ignore();
    }

    /** The server has ended the own turn in a multi-talker group. */
    default void onOwnTurnReleased(FloorParticipant floor, ServerMessage released) {
        floor.ignore();
    }
}
