/** The scripted MCPTT server of the on-network cases. It reads what the device sends with none of the device's code. */
@NullMarked
package io.talkaround.hil.ssserver;

import org.jspecify.annotations.NullMarked;
