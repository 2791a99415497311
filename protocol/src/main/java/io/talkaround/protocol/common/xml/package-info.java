/** XML with no DTD, no entities of its own, and bounded size and depth. */
@NullMarked
package io.talkaround.protocol.common.xml;

import org.jspecify.annotations.NullMarked;
