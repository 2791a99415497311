package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.security.keys.KeyHolder;

/** What a radio needs to protect calls. */
public record Vault(KeyHolder keys, Gcm cipher, IndexLedger indices) {}
