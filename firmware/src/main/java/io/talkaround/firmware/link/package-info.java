/** The direct link: UDP, multicast and unicast, on one network interface. */
@NullMarked
package io.talkaround.firmware.link;

import org.jspecify.annotations.NullMarked;
