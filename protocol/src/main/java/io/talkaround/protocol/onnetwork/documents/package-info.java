/** The configuration documents of TS 24.484 and TS 24.481, and the news that one has changed. */
@NullMarked
package io.talkaround.protocol.onnetwork.documents;

import org.jspecify.annotations.NullMarked;
