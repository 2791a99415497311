package io.talkaround.protocol.floor;

import io.talkaround.protocol.floormessage.FloorMessage;

/** One state of TS 24.380 7.2.3. An input for which a state has no procedure is discarded (7.2.3.1). */
interface FloorState {
    FloorStateName name();

    default void onPttPressed(FloorParticipant floor) {}

    default void onPttReleased(FloorParticipant floor) {}

    /** The user has raised the call type. Clause 7 has no procedure: ask afresh, now with the higher type. */
    default void onUpgrade(FloorParticipant floor) {
        floor.t204.stop();
        floor.t205.stop();
        floor.t233.stop();
        floor.request();
    }

    default void onQueuePositionWanted(FloorParticipant floor) {}

    default void onQueueCancelled(FloorParticipant floor) {}

    /** Returns whether to render the packet. */
    default boolean onSpeech(FloorParticipant floor, long ssrc) {
        return false;
    }

    default void onFloorRequest(FloorParticipant floor, FloorMessage request) {}

    default void onFloorGrantedToMe(FloorParticipant floor, FloorMessage granted) {}

    default void onFloorGrantedToOther(FloorParticipant floor, FloorMessage granted) {}

    default void onFloorTaken(FloorParticipant floor, FloorMessage taken) {}

    default void onFloorDenyToMe(FloorParticipant floor, FloorMessage deny) {}

    default void onFloorRelease(FloorParticipant floor, FloorMessage release) {}

    default void onQueuePositionRequest(FloorParticipant floor, FloorMessage request) {}

    default void onQueuePositionInfoToMe(FloorParticipant floor, FloorMessage info) {}

    default void onT201Expired(FloorParticipant floor) {}

    default void onT203Expired(FloorParticipant floor) {}

    default void onT204Expired(FloorParticipant floor) {}

    default void onT205Expired(FloorParticipant floor) {}

    default void onT206Expired(FloorParticipant floor) {}

    default void onT207Expired(FloorParticipant floor) {}

    default void onT230Expired(FloorParticipant floor) {}

    default void onT233Expired(FloorParticipant floor) {}
}
