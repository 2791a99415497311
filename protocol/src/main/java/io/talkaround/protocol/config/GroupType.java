package io.talkaround.protocol.config;

/** What a server makes of a group (TS 24.481 7.2). Direct mode treats all alike. */
public enum GroupType {
    /** The server invites the members to each call. */
    PREARRANGED,
    /** Nobody is invited: each member joins the group's session. */
    CHAT,
    /** {@code preconfigured-group-use-only}: it lends its settings to regroups, and takes no calls or alerts itself. */
    PRECONFIGURED
}
