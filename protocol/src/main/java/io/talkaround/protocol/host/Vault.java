package io.talkaround.protocol.host;

/** What a radio needs to protect calls. */
public record Vault(KeyHolder keys, Gcm cipher, IndexLedger indices) {}
