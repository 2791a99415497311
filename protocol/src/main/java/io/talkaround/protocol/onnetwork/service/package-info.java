/** The way to the server, service authorisation and affiliation (TS 24.379 7, 9). */
@NullMarked
package io.talkaround.protocol.onnetwork.service;

import org.jspecify.annotations.NullMarked;
