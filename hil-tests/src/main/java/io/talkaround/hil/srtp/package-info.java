/** The test side's SRTP and SRTCP, on the JDK's AES-GCM. It shares no packet code with the radio. */
@NullMarked
package io.talkaround.hil.srtp;

import org.jspecify.annotations.NullMarked;
