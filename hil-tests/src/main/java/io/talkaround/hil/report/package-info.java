/** What a run leaves behind: junit.xml, report.html and a capture of each case. */
@NullMarked
package io.talkaround.hil.report;

import org.jspecify.annotations.NullMarked;
