package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import java.util.Map;

/**
 * The {@code [network.security]} table.
 *
 * @param mdsi the identity that the CSK is encrypted to, and that signs a new one (TS 33.180 9.2.1)
 */
public record NetworkSecurity(String mdsi, XmlProtection xml) {
    static NetworkSecurity read(Table table, String psi) {
        return new NetworkSecurity(
                table.get("mdsi").text(Values::id).map(McpttId::toString).orElse(psi),
                new XmlProtection(
                        table.get("confidentiality").flag().orElse(false),
                        table.get("integrity").flag().orElse(false)));
    }

    void show(Map<String, Object> values) {
        values.put("security.mdsi", mdsi);
        values.put("security.confidentiality", xml.confidentiality());
        values.put("security.integrity", xml.integrity());
    }
}
