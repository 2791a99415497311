package io.talkaround.hal;

import java.time.Instant;

/** A position on WGS 84, in degrees north and east, and when it was taken. */
public record Fix(double latitude, double longitude, Instant at) {}
