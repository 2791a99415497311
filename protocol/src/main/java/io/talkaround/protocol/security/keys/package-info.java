/** MIKEY-SAKKE key management as TS 33.180 profiles it. Every random source handed in must be a secure one. */
@NullMarked
package io.talkaround.protocol.security.keys;

import org.jspecify.annotations.NullMarked;
