/** What a running radio does with team bundles: it takes its keys from them, and passes them on. */
@NullMarked
package io.talkaround.firmware.keys.air;

import org.jspecify.annotations.NullMarked;
