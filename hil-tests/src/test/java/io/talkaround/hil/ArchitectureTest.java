package io.talkaround.hil;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.talkaround");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol | ''
            audio    | com.sun.jna..
            flash    | com.sun.jna.. com.fazecast.. picocli..
            hal      | com.sun.jna.. com.pi4j.. com.fazecast..
            firmware | io.talkaround.hal.. io.talkaround.protocol.. io.talkaround.audio.. picocli.. org.tomlj.. org.antlr.. org.tinylog.. gov.nist.. com.fasterxml.. com.sun.management..
            """)
    void aModuleUsesOnlyWhatItMay(String module, String others) {
        String own = "io.talkaround." + module + "..";
        classes()
                .that()
                .resideInAPackage(own)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage((own + " java.. javax.. org.w3c.. org.xml.. org.jspecify.. " + others)
                        .strip()
                        .split(" ", -1))
                .check(PRODUCT);
    }

    @Test
    void theProtocolHasNoSocketThreadFileClockOrRandomSource() {
        noClasses()
                .that()
                .resideInAPackage("io.talkaround.protocol..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.(nio\\.(channels|file)\\..*|net\\..*Socket|io\\.File.*|lang\\.Thread|time\\.Clock"
                                + "|util\\.(Timer|logging\\..*|concurrent\\.Executor.*)|.*Random)")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(Math.class, "random")
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.talkaround.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void packagesAreNamedForTheDomain() {
        noClasses()
                .should()
                .resideInAnyPackage("..util..", "..impl..", "..manager..")
                .check(PRODUCT);
    }
}
