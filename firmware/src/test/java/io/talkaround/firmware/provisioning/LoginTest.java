package io.talkaround.firmware.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LoginTest {
    @Test
    void theChallengeIsThatOfRfc7636AppendixB() {
        assertThat(Login.challenge("dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"))
                .isEqualTo("E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM");
    }

    @Test
    void theFormWithAPasswordIsReadFromAPageWithSeveral() {
        LoginForm form = LoginForm.find("""
                <form action="/search"><input name=q><input type=hidden name=other value=1></form>
                <FORM ACTION='/auth?a=1&amp;b=&#50;' method=post>
                  <input autofocus name="j_username"><input type="hidden" name="csrf" value="x y">
                  <input name="j_password" TYPE="Password"/><input type="checkbox" name="remember">
                </FORM><form action="/later"></form>
                """).orElseThrow();
        assertThat(form.action()).isEqualTo("/auth?a=1&b=2");
        assertThat(form.filledIn("ann", "a&b=ü")).isEqualTo("csrf=x+y&j_username=ann&j_password=a%26b%3D%C3%BC");
    }

    @Property(tries = 300, seed = "6")
    void aDamagedPageGivesAFormWithBothFieldsOrNone(@ForAll int at, @ForAll String damage) {
        StringBuilder page =
                new StringBuilder("<form action='a&#x41;'><input name=u><input type=password name=\"p\"></form>");
        page.insert(Math.floorMod(at, page.length()), damage);
        LoginForm.find(page.toString())
                .ifPresent(form -> assertThat(List.of(form.userField(), form.passwordField()))
                        .doesNotContain(""));
    }
}
