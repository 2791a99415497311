/** The bench of the off-network cases: the unmodified firmware and SS-UE1, in real time. */
@NullMarked
package io.talkaround.hil.directmode;

import org.jspecify.annotations.NullMarked;
