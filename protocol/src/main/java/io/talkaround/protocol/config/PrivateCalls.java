package io.talkaround.protocol.config;

/**
 * How this radio holds private calls.
 *
 * @param manualCommencement whether its calls ring at the other end
 * @param hideFailureCause whether every refusal is sent as FAILED (FailRestrict)
 * @param srtp whether they have to be protected
 */
public record PrivateCalls(
        int speechPort,
        int floorPort,
        boolean manualCommencement,
        boolean queueing,
        boolean hideFailureCause,
        boolean srtp) {
    public static final PrivateCalls DEFAULTS = new PrivateCalls(8810, 8812, false, false, false, false);
}
