/** What the protocol asks of the radio it runs on: a link, sound, a clock, chance and a user to tell. */
@NullMarked
package io.talkaround.protocol.host;

import org.jspecify.annotations.NullMarked;
