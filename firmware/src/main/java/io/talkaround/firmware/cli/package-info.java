/** What every subcommand shares: discovery, failures and safe text. */
@NullMarked
package io.talkaround.firmware.cli;

import org.jspecify.annotations.NullMarked;
