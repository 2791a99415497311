/** The part of a team bundle in which each radio can open only its own files. */
@NullMarked
package io.talkaround.flash.team;

import org.jspecify.annotations.NullMarked;
