/** Scenarios written as tables and played on virtual radios. docs/conformance.md explains the notation. */
@NullMarked
package io.talkaround.hil.scenario;

import org.jspecify.annotations.NullMarked;
