/** The choice between working through a server and working radio to radio. */
@NullMarked
package io.talkaround.protocol.mode;

import org.jspecify.annotations.NullMarked;
