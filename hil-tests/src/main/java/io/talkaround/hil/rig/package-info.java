/** Where the device under test and SS-UE1 are, and how to reach them. */
@NullMarked
package io.talkaround.hil.rig;

import org.jspecify.annotations.NullMarked;
