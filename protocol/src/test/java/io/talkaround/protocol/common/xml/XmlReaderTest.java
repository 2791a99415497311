package io.talkaround.protocol.common.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.floorbench.Wire;
import java.nio.charset.StandardCharsets;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmlReaderTest {
    private static final String DOCUMENT =
            "<p:a xmlns:p='urn:x' k='v'><p:b> Zoë &amp; <![CDATA[<co>]]> </p:b><!-- c --></p:a>";

    private static Element read(byte[] octets) throws XmlReader.Malformed {
        return XmlReader.read(Octets.of(octets));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-8, false",
        "UTF-16LE, true",
        "UTF-16LE, false",
        "UTF-16BE, true",
        "UTF-16BE, false",
        "ISO-8859-1, false"
    })
    void everyEncodingReadsAlikeAndRefusesADtd(String charset, boolean mark) throws Exception {
        String head = (mark ? "\uFEFF" : "") + "<?xml version='1.0' encoding='" + charset + "'?>\r\n";
        Element root = read((head + DOCUMENT).getBytes(charset));
        assertThat(root.is("urn:x", "a")).isTrue();
        assertThat(root.child("b").orElseThrow().text()).isEqualTo("Zoë & <co>");
        assertThatThrownBy(() -> read((head + "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>").getBytes(charset)))
                .hasMessageContaining("DTD");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<a>&e;</a>", "<a>", "<a/><a/>", "<p:a/>", "<!-- only -->", "<!doctype a><a/>"})
    void whatIsNotWellFormedIsRefused(String text) {
        assertThatThrownBy(() -> read(text.getBytes(UTF_8))).hasMessageContaining("not well-formed");
    }

    @Test
    void theLimitsAreWhereTheManualSays() throws Exception {
        assertThat(read(("<a>".repeat(32) + "</a>".repeat(32)).getBytes(UTF_8)).all())
                .hasSize(32);
        assertThatThrownBy(() -> read("<a>".repeat(33).getBytes(UTF_8))).hasMessageContaining("32 deep");
        assertThat(read(("<a>" + "<b/>".repeat(19_999) + "</a>").getBytes(UTF_8))
                        .all())
                .hasSize(20_000);
        assertThatThrownBy(() -> read(("<a>" + "<b/>".repeat(20_000)).getBytes(UTF_8)))
                .hasMessageContaining("20000 elements");
        assertThatThrownBy(() -> read(new byte[(2 << 20) + 1])).hasMessageContaining("2 MiB");
    }

    @Property(tries = 300, seed = "1")
    void anyTextStaysText(@ForAll String any) throws Exception {
        String text = "[<!DOCTYPE\"]]>&" + any + "]";
        Element root = XmlReader.read(
                new Element("urn:x", "a").set("k", text).setText(text).toDocument());
        assertThat(root.children()).isEmpty();
        assertThat(root.text())
                .isEqualTo(text.replaceAll("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]", "\uFFFD"));
        assertThat(root.attribute("k")).contains(root.text());
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Wire.damaged(List.of(DOCUMENT.getBytes(UTF_8), DOCUMENT.getBytes(StandardCharsets.UTF_16)));
    }

    @Property(tries = 1000, seed = "1")
    void damageIsRefusedOrRead(@ForAll("damaged") byte[] octets) {
        try {
            assertThat(read(octets).name()).isNotEmpty();
        } catch (XmlReader.Malformed refused) {
            assertThat(refused).hasMessageContaining("not well-formed");
        }
    }
}
