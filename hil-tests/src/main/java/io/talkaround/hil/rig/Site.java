package io.talkaround.hil.rig;

/** A rig that is set up for one case: two boards that share a link, and the group's address on it. */
public record Site(Board device, Board simulator, String multicast, Runnable tearDown) implements AutoCloseable {
    @Override
    public void close() {
        tearDown.run();
    }
}
