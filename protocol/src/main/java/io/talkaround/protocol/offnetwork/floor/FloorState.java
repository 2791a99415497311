package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.media.floormessage.FloorMessage;

/** One state of TS 24.380 7.2.3. An input for which a state has no procedure is discarded (7.2.3.1) and counted. */
interface FloorState {
    FloorStateName name();

    default void onPttPressed(FloorParticipant floor) {
        floor.ignore();
    }

    default void onPttReleased(FloorParticipant floor) {
        floor.ignore();
    }

    /** The user has raised the call type. Clause 7 has no procedure: ask afresh, now with the higher type. */
    default void onUpgrade(FloorParticipant floor) {
        floor.t204.stop();
        floor.t205.stop();
        floor.t233.stop();
        floor.request();
    }

    default void onQueuePositionWanted(FloorParticipant floor) {
        floor.ignore();
    }

    default void onQueueCancelled(FloorParticipant floor) {
        floor.ignore();
    }

    /** Returns whether to render the packet. */
    default boolean onSpeech(FloorParticipant floor, long ssrc) {
        return false;
    }

    default void onFloorRequest(FloorParticipant floor, FloorMessage request) {
        floor.ignore();
    }

    default void onFloorGrantedToMe(FloorParticipant floor, FloorMessage granted) {
        floor.ignore();
    }

    default void onFloorGrantedToOther(FloorParticipant floor, FloorMessage granted) {
        floor.ignore();
    }

    default void onFloorTaken(FloorParticipant floor, FloorMessage taken) {
        floor.ignore();
    }

    default void onFloorDenyToMe(FloorParticipant floor, FloorMessage deny) {
        floor.ignore();
    }

    default void onFloorRelease(FloorParticipant floor, FloorMessage release) {
        floor.ignore();
    }

    default void onQueuePositionRequest(FloorParticipant floor, FloorMessage request) {
        floor.ignore();
    }

    default void onQueuePositionInfoToMe(FloorParticipant floor, FloorMessage info) {
        floor.ignore();
    }

    default void onT201Expired(FloorParticipant floor) {
        floor.ignore();
    }

    default void onT203Expired(FloorParticipant floor) {
        floor.ignore();
    }

    default void onT204Expired(FloorParticipant floor) {
        floor.ignore();
    }

    default void onT205Expired(FloorParticipant floor) {
        floor.ignore();
    }

    default void onT206Expired(FloorParticipant floor) {
        floor.ignore();
    }

    default void onT207Expired(FloorParticipant floor) {
        floor.ignore();
    }

    default void onT230Expired(FloorParticipant floor) {
        floor.ignore();
    }

    default void onT233Expired(FloorParticipant floor) {
        floor.ignore();
    }
}
