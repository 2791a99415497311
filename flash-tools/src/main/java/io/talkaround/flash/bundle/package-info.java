/** Signed firmware bundles: a ZIP archive with a manifest and its Ed25519 signature. */
@NullMarked
package io.talkaround.flash.bundle;

import org.jspecify.annotations.NullMarked;
