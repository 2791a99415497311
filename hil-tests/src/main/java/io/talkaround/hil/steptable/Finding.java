package io.talkaround.hil.steptable;

/** What a row expected, and what came. */
public record Finding(String expected, String came) {}
