/** Keys, and the protection of speech and floor control with them (TS 33.180). */
@NullMarked
package io.talkaround.protocol.security;

import org.jspecify.annotations.NullMarked;
