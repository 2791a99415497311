/** What has happened, kept for afterwards. */
@NullMarked
package io.talkaround.firmware.calllog;

import org.jspecify.annotations.NullMarked;
