package io.talkaround.protocol.onnetwork.xmlsecurity;

/** What is done to the XML that is sent, and demanded of the XML that comes. */
public record XmlProtection(boolean confidentiality, boolean integrity) {
    public static final XmlProtection NONE = new XmlProtection(false, false);

    public boolean isOn() {
        return confidentiality || integrity;
    }

    public XmlProtection or(XmlProtection other) {
        return new XmlProtection(confidentiality || other.confidentiality, integrity || other.integrity);
    }
}
