/** SS-UE1, the system simulator's radio. It has no state machine, and shares no code with the product's protocol. */
@NullMarked
package io.talkaround.hil.ssue;

import org.jspecify.annotations.NullMarked;
