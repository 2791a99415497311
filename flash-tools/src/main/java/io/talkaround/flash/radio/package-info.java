/** A radio as the flasher sees it, wherever it is. */
@NullMarked
package io.talkaround.flash.radio;

import org.jspecify.annotations.NullMarked;
