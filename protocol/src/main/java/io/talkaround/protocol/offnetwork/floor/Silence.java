package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.media.floormessage.FloorMessage;

/** TS 24.380 7.2.3.3, 'O: silence': the procedures of 'Start-stop', and two more. */
final class Silence extends StartStop {
    @Override
    public FloorStateName name() {
        return FloorStateName.SILENCE;
    }

    /** 7.2.3.3.5. With one other user there is nobody else to wait for. */
    @Override
    public void onFloorRequest(FloorParticipant floor, FloorMessage request) {
        if (!floor.heeds(floor.call.kind() == CallKind.PRIVATE)) return;
        floor.t230.stop();
        floor.grant(request.user(), request.sender(), request.priorityOr(0), floor.maxCallSeconds);
    }

    /** 7.2.3.3.7. The call goes on (7.2.2). */
    @Override
    public void onT230Expired(FloorParticipant floor) {
        floor.stop();
    }
}
