/** The modem over Qualcomm's QMI, as libqmi documents it. */
@NullMarked
package io.talkaround.hal.qmi;

import org.jspecify.annotations.NullMarked;
