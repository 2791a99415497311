package io.talkaround.firmware.provisioning;

import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.Overlay;
import io.talkaround.firmware.codeplug.Provisioning;
import io.talkaround.firmware.https.Https;
import io.talkaround.firmware.https.Trouble;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.documents.Document;
import io.talkaround.protocol.onnetwork.documents.GroupDocument;
import io.talkaround.protocol.onnetwork.documents.ServiceConfiguration;
import io.talkaround.protocol.onnetwork.documents.UserProfile;
import io.talkaround.protocol.onnetwork.documents.Xcap;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Brings the store up to date by conditional GETs (TS 24.484 6.3.3, TS 24.481 6.3.3). It blocks. */
final class XcapClient {
    /**
     * What the store holds after a round.
     *
     * @param changed the paths whose content is new
     * @param notes what could not be used
     */
    record News(
            List<String> changed,
            Map<String, String> etags,
            List<McpttId> groups,
            Codeplug codeplug,
            List<String> notes) {}

    private final Https https;
    private final DocumentStore store;
    private final Provisioning settings;
    private final String profile;
    private final List<String> changed = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    XcapClient(Https https, DocumentStore store) {
        this.https = https;
        this.store = store;
        settings = store.settings();
        profile = Xcap.profile(store.inEffect().profile().user().id().toString(), settings.profileIndex());
    }

    /** Those of the CMS. Any thread may ask. */
    List<String> userDocuments() {
        return settings.cms() == null ? List.of() : List.of(profile, Xcap.SERVICE);
    }

    /** What came before a failure is stored and reported too. */
    void fetchAll(String token, Consumer<News> report) throws Trouble {
        try {
            URI cms = settings.cms(), gms = settings.gms();
            List<String> wanted = new ArrayList<>(userDocuments());
            if (cms != null) {
                fetch(cms, profile, token, UserProfile.class::isInstance);
                fetch(cms, Xcap.SERVICE, token, ServiceConfiguration.class::isInstance);
            }
            for (McpttId id : store.overlay().listedGroups()) {
                String path = Xcap.group(id.toString());
                wanted.add(path);
                if (gms != null)
                    fetch(
                            gms,
                            path,
                            token,
                            document -> document instanceof GroupDocument group
                                    && group.uri().equals(id.toString()));
            }
            store.keepOnly(wanted);
        } finally {
            saveAndReport(report);
        }
    }

    private void saveAndReport(Consumer<News> report) throws Trouble {
        try {
            store.save();
        } finally {
            Overlay overlay = store.overlay();
            notes.addAll(overlay.notes());
            report.accept(new News(
                    List.copyOf(changed), store.etags(), overlay.listedGroups(), overlay.result(), List.copyOf(notes)));
            changed.clear();
            notes.clear();
        }
    }

    /** A document that is withheld or unusable leaves the one before it in place, and does not hold up the others. */
    private void fetch(URI root, String path, String token, Predicate<Document> isExpected) throws Trouble {
        Map<String, String> headers = new HashMap<>(Map.of("Authorization", "Bearer " + token));
        String etag = store.etags().getOrDefault(path, "");
        if (!etag.isEmpty()) headers.put("If-None-Match", etag);
        Https.Response response = https.get(URI.create(root + path), headers);
        switch (response.status()) {
            case HttpURLConnection.HTTP_NOT_MODIFIED -> {}
            case HttpURLConnection.HTTP_FORBIDDEN, HttpURLConnection.HTTP_NOT_FOUND ->
                notes.add("The server answers " + response.status() + " for " + path + ".");
            default -> {
                try {
                    Document document = Document.read(response.success());
                    if (!isExpected.test(document))
                        throw new XmlReader.Malformed("is another document than was asked for");
                    if (store.put(path, response.header("ETag").orElse(""), response.body(), document))
                        changed.add(path);
                } catch (XmlReader.Malformed unusable) {
                    notes.add("The server's " + path + " " + unusable.getMessage() + ", and is not used.");
                }
            }
        }
    }
}
