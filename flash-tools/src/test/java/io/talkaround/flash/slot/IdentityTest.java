package io.talkaround.flash.slot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdentityTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "[user]\nid = \"sip:ann@x\"\n[[group]]\nname = 'fire'\nid = 'sip:fire@x'",
                "# [user]\n# id = 'sip:bob@x'\n[ USER ] # who\r\nID\u00a0= 'sip:ann@x'\r\n[[Group]]\rName = \"fire\"",
                "user.\"id\" = \"sip:\\u0061nn@x\"\ngroup = [\n{ members = [{ id = 'sip:bob@x' }], name = 'fire' },\n]",
                "user = { ask-before = ['group', 'private'], id = '''sip:ann@x''' }\n[[group]]\nname = \"\"\"\nfire\"\"\"",
                "[network]\npassword = \"\"\"\n[user]\nid = 'sip:bob@x'\"\"\"\"\n[[group]]\nmembers = [\n[1]]\nname = 'fire'\n[user]\nlabel = '#'\nid = 'sip:ann@x'"
            })
    void itReadsEachWayOfWritingTomlInEachEncoding(String codeplug) {
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
            assertThat(Identity.of(("\ufeff" + codeplug).getBytes(Charset.forName(encoding))))
                    .isEqualTo(new Identity("sip:ann@x", List.of("fire")));
        }
    }

    @Test
    void noTextThrowsOrFindsAUserWhereThereIsNone() {
        Random random = new Random(57);
        List<String> words = List.of(
                "[", "]", "{", "}", "=", ",", "\n", "\"", "'", "\"\"\"", "'''", "\\", "\\u12", "#", "id", "group", " ");
        for (int i = 0; i < 2000; i++) {
            String text = random.ints(40, 0, words.size()).mapToObj(words::get).collect(Collectors.joining());
            assertThat(Identity.of(text.getBytes(UTF_8)).user()).isEmpty();
        }
        assertThat(Identity.of(("a = \"" + "\\\"".repeat(400_000)).getBytes(UTF_8))
                        .user())
                .isEmpty();
    }
}
