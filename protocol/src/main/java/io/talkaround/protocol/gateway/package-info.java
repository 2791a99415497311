/** Joins a group's direct call and its network call, as an ordinary member of both. docs/gateway.md has the rules. */
@NullMarked
package io.talkaround.protocol.gateway;

import org.jspecify.annotations.NullMarked;
