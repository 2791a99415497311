/** HTTPS for the start-up chain: one request at a time, bounded in size and time, with no thread of its own. */
@NullMarked
package io.talkaround.firmware.https;

import org.jspecify.annotations.NullMarked;
