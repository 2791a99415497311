package io.talkaround.firmware.board;

/** What {@code doctor} found. The text of a bad one gives the cause and the mend. */
public record Finding(String part, boolean good, String text) {}
