package io.talkaround.hil.result;

/** A test purpose of TS 36.579-2 and its verdict. */
public record Purpose(String number, String text, Verdict verdict) {}
