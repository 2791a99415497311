/** The loader: starts the chosen slot's firmware, watches it, and restarts it for an update. */
@NullMarked
package io.talkaround.flash.boot;

import org.jspecify.annotations.NullMarked;
