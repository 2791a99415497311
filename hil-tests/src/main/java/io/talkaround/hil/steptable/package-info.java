/** Cases as tables of steps, and the runner that takes a bench through one. It knows no protocol. */
@NullMarked
package io.talkaround.hil.steptable;

import org.jspecify.annotations.NullMarked;
