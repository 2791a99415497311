/** Between the user and a call: which speech is sent, and which is played. */
@NullMarked
package io.talkaround.protocol.media.speech;

import org.jspecify.annotations.NullMarked;
