package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.time.MachineStatus;
import java.util.List;
import java.util.Map;

/** An MCPTT client. The user's commands go to the private call if there is one, else to the selected group. */
public interface Client {
    void pressPtt() throws Refusal;

    void releasePtt();

    /** Selects the group, and starts or joins its call. */
    void callGroup(String name) throws Refusal;

    /** Selects the group and broadcasts to it. The call ends with its talk burst. */
    void callBroadcast(String name) throws Refusal;

    void callPrivate(McpttId peer) throws Refusal;

    /** Raises the call's type and takes the floor. With no call, starts one of that type. */
    void upgrade(CallType type) throws Refusal;

    void downgrade() throws Refusal;

    void raiseAlert(String group) throws Refusal;

    /** Cancels the user's alert in every group that has one. */
    void cancelAlert() throws Refusal;

    /** Takes the call that waits. If it is another group's, that group becomes the selected one. */
    void accept() throws Refusal;

    void reject() throws Refusal;

    /** Leaves the private call, else a broadcast call, else the selected group's call. */
    void hangUp() throws Refusal;

    /** Takes effect for the next press; a burst in progress ends where it began. */
    void select(String name) throws Refusal;

    void askQueuePosition() throws Refusal;

    void cancelQueuedRequest() throws Refusal;

    /** Before power-off: frees the floor and ends the calls that others would be left waiting in. An alert stays. */
    void switchOff();

    String selectedGroup();

    /** The names of the groups in which the user's own alert is active. */
    List<String> ownAlerts();

    List<UserInEmergency> usersInEmergency();

    /** The emergency and imminent peril calls that the user began and has not ended, by the group's name. */
    Map<String, CallType> ownUrgentCalls();

    /** Takes up, without the floor, such a call of the other mode. */
    void carryOn(String group, CallType type) throws Refusal;

    List<MachineStatus> status();
}
