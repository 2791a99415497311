package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.onnetwork.signalling.Part;

/** A poc-settings body (TS 24.379 7.4.1). */
public final class PocSettings {
    public static final String TYPE = "application/poc-settings+xml";

    private PocSettings() {}

    public static Part of(String clientId, boolean answersByItself) {
        Element root = new Element("urn:oma:params:xml:ns:poc:poc-settings", "poc-settings");
        Element entity = root.add("entity").set("id", clientId);
        entity.add("am-settings").add("answer-mode").setText(answersByItself ? "automatic" : "manual");
        entity.add("urn:3gpp:mcsSettings:1.0", "selected-user-profile-index")
                .add("user-profile-index")
                .setText("1");
        return new Part(TYPE, root.toDocument());
    }
}
