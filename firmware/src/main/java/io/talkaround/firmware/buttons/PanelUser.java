package io.talkaround.firmware.buttons;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.firmware.state.StoredSettings;
import io.talkaround.hal.panel.Panel;
import io.talkaround.hal.panel.User;
import io.talkaround.protocol.config.Group;
import java.util.List;
import java.util.Map;

/** Turns what happens at the panel into the MMI's commands. */
final class PanelUser implements User {
    private static final double DB_PER_STEP = 4;
    private static final MmiCommand PTT_DOWN = new MmiCommand(Verb.PTT_DOWN), PTT_UP = new MmiCommand(Verb.PTT_UP);

    private final Chassis radio;
    private final List<String> groups;
    private final int formerPosition;
    private final int formerVolume;

    PanelUser(Chassis radio) {
        this.radio = radio;
        groups = radio.codeplug().profile().groups().stream().map(Group::name).toList();
        StoredSettings left = radio.settings();
        formerPosition = left.group() + 1;
        formerVolume = left.volume();
    }

    @Override
    public void ptt(boolean down) {
        radio.obey(down ? PTT_DOWN : PTT_UP);
    }

    @Override
    public boolean isAlerting() {
        return radio.isAlerting();
    }

    @Override
    public void touch() {
        radio.onTouch();
    }

    @Override
    public void alert(boolean raise) {
        radio.obey(new MmiCommand(raise ? Verb.ALERT_ON : Verb.ALERT_OFF));
    }

    @Override
    public int groups() {
        return groups.size();
    }

    @Override
    public int formerPosition() {
        return formerPosition;
    }

    @Override
    public int formerVolume() {
        return formerVolume;
    }

    /** Past the last group the knob means the last, so that one position always means one group. */
    @Override
    public void select(int position) {
        radio.obey(new MmiCommand(Verb.SELECT, groups.get(Math.min(position, groups.size()) - 1)));
    }

    @Override
    public void volume(int step) {
        radio.setVolume(Math.pow(10, (step - Panel.VOLUME_STEPS) * DB_PER_STEP / 20));
        radio.report("volume", Map.of("step", step));
    }

    @Override
    public void fault(String message) {
        radio.fault(message);
    }

    @Override
    public void recovered(String message) {
        radio.recovered(message);
    }
}
