/** Many radios and their users on a bad link, in one thread and virtual time, watched for broken invariants. */
@NullMarked
package io.talkaround.hil.sim;

import org.jspecify.annotations.NullMarked;
