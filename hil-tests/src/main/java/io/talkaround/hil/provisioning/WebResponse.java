package io.talkaround.hil.provisioning;

import java.util.Map;

/** The answer to a {@link WebRequest}. */
public record WebResponse(int status, Map<String, String> headers, String body) {
    public WebResponse(int status) {
        this(status, Map.of(), "");
    }

    public static WebResponse ok(String type, String body) {
        return new WebResponse(200, Map.of("Content-Type", type), body);
    }
}
