/** Two slots on a radio's storage, and the record that says which one boots. */
@NullMarked
package io.talkaround.flash.slot;

import org.jspecify.annotations.NullMarked;
