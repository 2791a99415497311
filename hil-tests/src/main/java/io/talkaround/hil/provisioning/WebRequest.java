package io.talkaround.hil.provisioning;

import io.talkaround.firmware.https.UrlEncoded;
import java.net.URI;
import java.util.Map;

/** An HTTP request. It has the first value of each header field, by its name in any letter case. */
public record WebRequest(String method, URI uri, Map<String, String> headers, String body) {
    public String header(String name) {
        return headers.getOrDefault(name, "");
    }

    /** Those of the posted form, or else of the query. */
    public Map<String, String> fields() {
        return UrlEncoded.read(method.equals("POST") ? body : uri.getRawQuery());
    }

    public String field(String name) {
        return fields().getOrDefault(name, "");
    }

    /** Without what may be secret. */
    @Override
    public String toString() {
        return method + " " + uri.getRawPath();
    }
}
