/** SRTP and SRTCP with AEAD_AES_128_GCM, and which key protects which call (TS 33.180 7.4, 7.5, 9.4). */
@NullMarked
package io.talkaround.protocol.security.srtp;

import org.jspecify.annotations.NullMarked;
