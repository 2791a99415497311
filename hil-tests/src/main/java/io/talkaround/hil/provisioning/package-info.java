/** The servers of the start-up chain, for trials and tests: login, keys and documents. */
@NullMarked
package io.talkaround.hil.provisioning;

import org.jspecify.annotations.NullMarked;
