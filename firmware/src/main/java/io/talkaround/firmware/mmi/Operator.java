package io.talkaround.firmware.mmi;

import io.talkaround.protocol.common.Refusal;

/** The radio, as a front sees it. Each call returns once the core has dealt with it. */
public interface Operator {
    void obey(MmiCommand command);

    /** Answers with an {@code error} event. */
    void refuse(String why);

    default void obey(String line) {
        try {
            obey(MmiCommand.parse(line));
        } catch (Refusal refusal) {
            refuse(refusal.getMessage());
        }
    }
}
