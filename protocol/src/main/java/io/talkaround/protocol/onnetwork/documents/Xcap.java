package io.talkaround.protocol.onnetwork.documents;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Optional;

/** Where each document is, below the XCAP root (TS 24.484 8.3, 8.4; TS 24.481 7.2, 7.7). */
public final class Xcap {
    public static final String SERVICE = "org.3gpp.mcptt.service-config/global/service-config.xml";
    public static final String GROUPS = "org.openmobilealliance.groups/global/byGroupID/";
    public static final String GROUP_KEYS = "org.3gpp.MCPTT-GKTP/global/byGroupID/";
    public static final String GKTP_NAMESPACE = "urn:3gpp:ns:mcpttGKTP:1.0";

    private Xcap() {}

    public static String profile(String user, int index) {
        return "org.3gpp.mcptt.user-profile/users/" + segment(user) + "/mcptt-user-profile-" + index + ".xml";
    }

    public static String group(String group) {
        return GROUPS + segment(group);
    }

    public static String groupKeys(String group) {
        return GROUP_KEYS + segment(group) + "/~~/group/list-service/mgktp:GKTPs?xmlns(mgktp=" + GKTP_NAMESPACE + ")";
    }

    /** The ID in the path segment that follows the prefix. */
    public static Optional<String> idAfter(String prefix, String path) {
        int at = path.indexOf(prefix);
        if (at < 0) return Optional.empty();
        try {
            return Optional.of(URLDecoder.decode(
                    path.substring(at + prefix.length()).split("/", 2)[0].replace("+", "%2B"), UTF_8));
        } catch (IllegalArgumentException badEscape) {
            return Optional.empty();
        }
    }

    private static String segment(String id) {
        return URLEncoder.encode(id, UTF_8)
                .replace("+", "%20")
                .replace("%3A", ":")
                .replace("%40", "@");
    }
}
