package io.talkaround.firmware.cli;

/**
 * A picocli command under {@code talkaround}. Subcommands are found with {@link java.util.ServiceLoader}, so the image
 * on a radio can leave the bench tools out.
 */
public interface Subcommand {}
