/** The start-up chain of TS 36.579-1 5.3.2: login, identity keys, configuration documents and group keys. */
@NullMarked
package io.talkaround.firmware.provisioning;

import org.jspecify.annotations.NullMarked;
