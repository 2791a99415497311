/** The 67 off-network scenarios of NISTIR 8236. Their tables are among this package's resources. */
@NullMarked
package io.talkaround.hil.nist;

import org.jspecify.annotations.NullMarked;
