/** The call layer: the table of calls, where each command goes, alerts, and the user's policy. It knows no bearer's insides. */
@NullMarked
package io.talkaround.protocol.client;

import org.jspecify.annotations.NullMarked;
