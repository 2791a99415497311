/** What a radio is told about itself: the user profile, groups, timers and counters of TS 24.483. */
@NullMarked
package io.talkaround.protocol.config;

import org.jspecify.annotations.NullMarked;
