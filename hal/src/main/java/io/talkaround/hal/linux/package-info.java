/** What the radio needs of Linux and Java does not offer. */
@NullMarked
package io.talkaround.hal.linux;

import org.jspecify.annotations.NullMarked;
