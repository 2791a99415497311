package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import org.junit.jupiter.api.Test;

class DoctorKeysTest extends DeskTest {
    private String talkaround(int status, String command) throws Exception {
        Desk.Outcome outcome = desk.talkaround(command.split(" ", -1));
        assertThat(outcome.status()).as(outcome.out() + outcome.err()).isEqualTo(status);
        return outcome.out();
    }

    private void codeplug(String user) throws Exception {
        desk.file(user + ".toml", desk.net.codeplug(user, 1).replace("[[group]]", "[[group]]\nprotection = 'srtp'"));
    }

    @Test
    void doctorSaysOkOnlyOfKeysThatItHasTried() throws Exception {
        codeplug("ann");
        codeplug("bob");
        assertThat(talkaround(0, "doctor --codeplug ann.toml")).containsPattern("\\? +keys +Give --state");

        desk.shell("mkdir blank");
        assertThat(talkaround(1, "doctor --codeplug ann.toml --state blank"))
                .containsPattern("BAD +keys +There is no key for sip:fire@.*talkaround keys")
                .doesNotContainPattern("ok +keys");

        talkaround(0, "keys domain --domain team");
        talkaround(0, "keys group --domain team --codeplug ann.toml");
        talkaround(0, "keys issue --domain team --codeplug ann.toml --state ann --days 1");
        assertThat(talkaround(0, "doctor --codeplug ann.toml --state ann"))
                .containsPattern("ok +keys +fire has the key")
                .containsPattern("ok +keys +The identity keys of sip:ann@");
        assertThat(talkaround(1, "doctor --codeplug bob.toml --state ann"))
                .containsPattern("BAD +keys +There are no identity keys of sip:bob@");
    }
}
