/** The running radio: what wires protocol, speech, link and MMI together, and the core thread's cycle. */
@NullMarked
package io.talkaround.firmware.radio;

import org.jspecify.annotations.NullMarked;
