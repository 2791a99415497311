package io.talkaround.hal.cellular;

import java.util.List;

/** The AT commands that open and close the sidelink. No standard has any, so they are the board's. */
public record Sidelink(List<String> start, List<String> stop) {}
