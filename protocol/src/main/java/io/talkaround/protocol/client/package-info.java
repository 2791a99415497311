/** What the user can ask of a radio, the same with a server and without. */
@NullMarked
package io.talkaround.protocol.client;

import org.jspecify.annotations.NullMarked;
