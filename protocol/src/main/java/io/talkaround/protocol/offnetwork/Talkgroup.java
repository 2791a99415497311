package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.alert.EmergencyAlert;
import io.talkaround.protocol.broadcast.BroadcastCall;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.groupcall.GroupCall;
import io.talkaround.protocol.monp.MonpMessage.Alert;
import io.talkaround.protocol.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.monp.MonpMessage.Announcement;
import io.talkaround.protocol.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.monp.MonpMessage.Probe;
import io.talkaround.protocol.monp.MonpMessage.ToGroup;
import io.talkaround.protocol.monp.MonpMessage.TypeEnd;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.time.MachineStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The machines that a radio has for one group. */
record Talkgroup(Group config, GroupCall call, BroadcastCall broadcast, EmergencyAlert alert) {
    static Talkgroup listeningTo(Group group, Ue ue, BooleanSupplier takesCalls) throws IOException {
        GroupCall call = new GroupCall(ue, group);
        ue.keepListening(group.media(), ue.security().of(group), () -> {
            if (takesCalls.getAsBoolean()) call.onSpeechOutsideACall();
        });
        return new Talkgroup(group, call, new BroadcastCall(ue, group), new EmergencyAlert(ue, group));
    }

    void onMessage(ToGroup message) {
        if (message instanceof Probe) call.onProbe();
        else if (message instanceof Announcement announcement) call.onAnnouncement(announcement);
        else if (message instanceof GroupAccept accept) call.onAccept(accept);
        else if (message instanceof TypeEnd end) call.onTypeEnd(end);
        else if (message instanceof Broadcast heard) broadcast.onBroadcast(heard);
        else if (message instanceof BroadcastEnd end) broadcast.onEnd(end);
        else if (message instanceof Alert heard) alert.onAlert(heard);
        else if (message instanceof AlertSignal signal) alert.onSignal(signal);
    }

    void leaveFloor() {
        call.session().floor().releasePtt();
        call.session().floor().cancelQueuedRequest();
    }

    Stream<UserInEmergency> usersInEmergency() {
        return alert.usersInEmergency().stream()
                .map(heard -> new UserInEmergency(
                        heard.originator(), config.name(), heard.organization().text(), heard.location()));
    }

    boolean awaitsUser() {
        return call.awaitsUser() || broadcast.awaitsUser();
    }

    List<MachineStatus> status() {
        List<MachineStatus> all = new ArrayList<>(call.status());
        all.addAll(broadcast.status());
        all.add(alert.status());
        return all;
    }
}
