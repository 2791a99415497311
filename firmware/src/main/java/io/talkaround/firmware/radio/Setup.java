package io.talkaround.firmware.radio;

import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.mmi.Front;
import io.talkaround.firmware.provisioning.DocumentStore;
import io.talkaround.firmware.state.Disk;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a radio is started with.
 *
 * @param documents null without {@code [network.provisioning]}
 * @param disk where state is kept; null to keep none
 * @param logs false where the log would write across the screen
 * @param startNs the {@link System#nanoTime} that event times count from
 */
record Setup(
        Codeplug codeplug,
        @Nullable DocumentStore documents,
        Board board,
        SoundDevices sound,
        List<Front> fronts,
        @Nullable Disk disk,
        @Nullable Path pcap,
        boolean logs,
        long startNs) {}
