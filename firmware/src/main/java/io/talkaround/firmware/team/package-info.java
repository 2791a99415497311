/** {@code talkaround team}: from one file to the codeplugs, keys and bundles of a fleet. No radio runs it. */
@NullMarked
package io.talkaround.firmware.team;

import org.jspecify.annotations.NullMarked;
