package io.talkaround.firmware.mmi;

import io.talkaround.protocol.common.Refusal;

/** The radio, as one client of a front sees it. A command returns once the core has dealt with it. */
public interface Operator {
    void obey(MmiCommand command);

    /** Answers with an {@code error} event. */
    void refuse(String why);

    /** The client's connection is no longer whole, which ends its {@code ptt hold}. For any thread; does not wait. */
    default void leave() {}

    default void obey(String line) {
        try {
            obey(MmiCommand.parse(line));
        } catch (Refusal refusal) {
            refuse(refusal.getMessage());
        }
    }
}
