/** Radios in virtual time: the product's protocol code on the real wire encoding, with no socket or thread. */
@NullMarked
package io.talkaround.hil.virtual;

import org.jspecify.annotations.NullMarked;
