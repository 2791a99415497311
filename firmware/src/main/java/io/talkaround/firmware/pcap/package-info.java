/** Packet captures that Wireshark reads. */
@NullMarked
package io.talkaround.firmware.pcap;

import org.jspecify.annotations.NullMarked;
