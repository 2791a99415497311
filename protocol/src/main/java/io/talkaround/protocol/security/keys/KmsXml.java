package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** A KMS's answers to {@code init} and {@code keyprov} (TS 33.180 D.3). What is read must still pass {@link KeyCheck}. */
public final class KmsXml {
    public static final String NAMESPACE = "urn:3gpp:ns:mcsecKMSInterface:1.0";

    /** Seconds; far beyond any real time, and far from overflow. */
    private static final long MAX_NUMBER = 1L << 40;

    private KmsXml() {}

    /** The root certificate in an answer to {@code init}. */
    public static Domain readCertificate(Octets answer) throws Refusal {
        Element certificate = response(answer)
                .all(NAMESPACE, "KmsCertificate")
                .filter(found -> found.attribute("Role").orElse("Root").equalsIgnoreCase("Root") && !isRevoked(found))
                .findFirst()
                .orElseThrow(() -> bad("has no root certificate that is not revoked"));
        if (number(certificate, "UserIdFormat", 2) != 2 || number(certificate, "ParameterSet", 1) != 1) {
            throw bad("needs a UserIdFormat other than 2 or a ParameterSet other than 1");
        }
        long period = number(certificate, "UserKeyPeriod", 0);
        if (period == 0) throw bad("has no UserKeyPeriod");
        return new Domain(
                text(certificate, "KmsUri"),
                period,
                number(certificate, "UserKeyOffset", 0),
                hex(certificate, "PubEncKey", 0),
                hex(certificate, "PubAuthKey", 0),
                time(certificate, "ValidFrom"),
                time(certificate, "ValidTo"),
                false);
    }

    /** The key sets in an answer to {@code keyprov}, but for revoked ones. There is at least one. */
    public static List<IdentityKeys> readKeySets(Octets answer, Domain domain) throws Refusal {
        List<IdentityKeys> sets = new ArrayList<>();
        for (Element set : response(answer).all(NAMESPACE, "KmsKeySet").toList()) {
            if (isRevoked(set)) continue;
            if (set.child("KmsUri").isPresent() && !text(set, "KmsUri").equals(domain.kmsUri()))
                throw bad("has keys of a KMS other than " + domain.kmsUri());
            String uri = text(set, "UserUri");
            long period = number(set, "KeyPeriodNo", -1);
            if (period < 0 || period > MAX_NUMBER / domain.periodSeconds()) throw bad("has no usable KeyPeriodNo");
            Octets uid = domain.uid(uri, period);
            String given = text(set, "UserID");
            if (!given.equalsIgnoreCase(uid.toString())
                    && !given.equals(Base64.getEncoder().encodeToString(uid.bytes()))) {
                throw bad("has a UserID that does not follow from its UserUri and the certificate");
            }
            sets.add(new IdentityKeys(
                    uri,
                    period,
                    hex(set, "UserDecryptKey", 0),
                    hex(set, "UserSigningKeySSK", Eccsi.N),
                    hex(set, "UserPubTokenPVT", 0)));
        }
        if (sets.isEmpty()) throw bad("has no key set that is not revoked");
        if (sets.size() > HeldKeys.MAX_IDENTITIES) throw bad("has more than " + HeldKeys.MAX_IDENTITIES + " key sets");
        return sets;
    }

    public static Octets writeCertificate(Domain domain, String user, String requestUrl, long utcSeconds) {
        Element response = envelope(domain, user, requestUrl, utcSeconds);
        Element certificate = response.add("KmsMessage")
                .add("KmsInit")
                .set("Version", "1.0.0")
                .add("KmsCertificate")
                .set("Version", "1.1.0")
                .set("Role", "Root");
        put(certificate, "KmsUri", domain.kmsUri());
        if (domain.validFrom() != 0) put(certificate, "ValidFrom", Instant.ofEpochSecond(domain.validFrom()));
        if (domain.validTo() != 0) put(certificate, "ValidTo", Instant.ofEpochSecond(domain.validTo()));
        put(certificate, "UserIdFormat", 2);
        put(certificate, "UserKeyPeriod", domain.periodSeconds());
        put(certificate, "UserKeyOffset", domain.offsetSeconds());
        put(certificate, "PubEncKey", domain.encryptionKey());
        put(certificate, "PubAuthKey", domain.authenticationKey());
        put(certificate, "ParameterSet", 1);
        return response.toDocument();
    }

    public static Octets writeKeySets(
            Domain domain, String user, List<IdentityKeys> sets, String requestUrl, long utcSeconds) {
        Element response = envelope(domain, user, requestUrl, utcSeconds);
        Element list = response.add("KmsMessage").add("KmsKeyProv").set("Version", "1.0.0");
        for (IdentityKeys keys : sets) {
            Element set = list.add("KmsKeySet").set("Version", "1.1.0");
            put(set, "KmsUri", domain.kmsUri());
            put(set, "UserUri", keys.uri());
            put(set, "UserID", domain.uid(keys.uri(), keys.period()));
            put(set, "KeyPeriodNo", keys.period());
            put(set, "UserDecryptKey", keys.rsk());
            put(set, "UserSigningKeySSK", keys.ssk());
            put(set, "UserPubTokenPVT", keys.pvt());
        }
        return response.toDocument();
    }

    private static Element envelope(Domain domain, String user, String requestUrl, long utcSeconds) {
        Element response = new Element(NAMESPACE, "KmsResponse").set("Version", "1.0.0");
        put(response, "UserUri", user);
        put(response, "KmsUri", domain.kmsUri());
        put(response, "Time", Instant.ofEpochSecond(utcSeconds));
        put(response, "ClientReqUrl", requestUrl);
        return response;
    }

    private static void put(Element parent, String name, Object value) {
        parent.add(name).setText(value.toString());
    }

    private static Element response(Octets answer) throws Refusal {
        Element root;
        try {
            root = XmlReader.read(answer);
        } catch (XmlReader.Malformed malformed) {
            throw bad(String.valueOf(malformed.getMessage()));
        }
        Element response = root.all(NAMESPACE, "KmsResponse").findFirst().orElseThrow(() -> bad("has no KmsResponse"));
        Optional<Element> error = response.all(NAMESPACE, "KmsError").findFirst();
        if (error.isEmpty()) return response;
        // Its text is not repeated: it might quote the access token.
        throw bad("is an error, with code " + number(error.get(), "ErrorCode", 0));
    }

    private static boolean isRevoked(Element element) {
        return element.child("Revoked")
                .filter(flag -> flag.text().matches("(?i)true|1"))
                .isPresent();
    }

    private static String text(Element parent, String name) throws Refusal {
        Element child = parent.child(name).orElseThrow(() -> bad("has no " + name));
        if (!child.children().isEmpty())
            throw bad("has its " + name + " wrapped under a transport key, which this firmware cannot open");
        if (child.text().isEmpty() || child.text().length() > 2048) throw bad("has an empty or overlong " + name);
        return child.text();
    }

    private static long number(Element parent, String name, long absent) throws Refusal {
        if (parent.child(name).isEmpty()) return absent;
        String digits = text(parent, name);
        if (!digits.matches("[0-9]{1,12}")) throw bad("has a " + name + " that is not a number");
        return Long.parseLong(digits);
    }

    private static Octets hex(Element parent, String name, int leastOctets) throws Refusal {
        String digits = text(parent, name).replaceAll("[ \t\r\n]", "");
        try {
            return Octets.of(HexFormat.of()
                    .parseHex("0".repeat(Math.max(0, 2 * leastOctets - digits.length())) + digits));
        } catch (IllegalArgumentException notHex) {
            throw bad("has a " + name + " that is not hexadecimal");
        }
    }

    /** A time with no zone is taken as UTC. */
    private static long time(Element parent, String name) throws Refusal {
        if (parent.child(name).isEmpty()) return 0;
        try {
            return DateTimeFormatter.ISO_DATE_TIME
                    .withZone(ZoneOffset.UTC)
                    .parse(text(parent, name), Instant::from)
                    .getEpochSecond();
        } catch (DateTimeException notATime) {
            throw bad("has a " + name + " that is not a time");
        }
    }

    private static Refusal bad(String what) {
        return new Refusal("The KMS's answer " + what + ".");
    }
}
