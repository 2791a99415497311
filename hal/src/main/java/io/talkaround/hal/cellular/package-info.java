/** Keeps a modem in service: bring-up, the SIM, the bearer, the sidelink and recovery. */
@NullMarked
package io.talkaround.hal.cellular;

import org.jspecify.annotations.NullMarked;
