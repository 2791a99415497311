/** The Wi-Fi network that radios form by themselves, made of Linux's own parts. */
@NullMarked
package io.talkaround.firmware.wifi;

import org.jspecify.annotations.NullMarked;
