/** The radio's fixed threads, and the bounded ways in which they hand each other work. */
@NullMarked
package io.talkaround.firmware.thread;

import org.jspecify.annotations.NullMarked;
