/** Strict reading of a TOML file that a person wrote, with every error named by file, line and key. */
@NullMarked
package io.talkaround.firmware.toml;

import org.jspecify.annotations.NullMarked;
