/** The AMR-WB speech codec, in the storage format of RFC 4867 section 5.3. */
@NullMarked
package io.talkaround.audio.codec;

import org.jspecify.annotations.NullMarked;
