package io.talkaround.hil;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final String PROTOCOL = "io.talkaround.protocol.";
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.talkaround");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol | gov.nist..
            audio    | com.sun.jna..
            flash    | com.sun.jna.. com.fazecast.. picocli..
            hal      | com.sun.jna.. com.pi4j.. com.fazecast..
            firmware | io.talkaround.flash.. io.talkaround.hal.. io.talkaround.protocol.. io.talkaround.audio.. picocli.. org.tomlj.. org.antlr.. com.fasterxml.. com.sun.management..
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

    /** Each row may use those above it, but for the two bearers, which know nothing of each other. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            common     | ''
            config     | common
            time       | common config
            host       | common
            security   | common config time host
            media      | common config time host
            client     | common config time host security media
            offnetwork | common config time host security media client
            onnetwork  | common config time host security media client
            gateway    | common config time host security media client offnetwork
            """)
    void aLayerOfTheProtocolUsesOnlyThoseBelowIt(String layer, String below) {
        String[] allowed = Stream.of((layer + " " + below).strip().split(" ", -1))
                .map(name -> PROTOCOL + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(PROTOCOL + layer + "..")
                .should()
                .dependOnClassesThat(resideInAPackage(PROTOCOL + ".").and(resideOutsideOfPackages(allowed)))
                .check(PRODUCT);
    }

    @Test
    void theProtocolHasThoseLayersAndNoOthers() {
        assertThat(PRODUCT.getPackage("io.talkaround.protocol").getSubpackages())
                .hasSize(10);
    }

    @Test
    void onlySipMessagesNeedTheOptionalParser() {
        noClasses()
                .that()
                .resideOutsideOfPackages(PROTOCOL + "onnetwork.sip.message", "io.talkaround.hil..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("gov.nist..")
                .check(PRODUCT);
    }

    @Test
    void theFirmwareLeavesTheMachinesToTheirBearers() {
        noClasses()
                .that()
                .resideInAPackage("io.talkaround.firmware..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..floor..",
                        "..groupcall..",
                        "..privatecall..",
                        "..broadcast..",
                        "..offnetwork.alert..",
                        "..offnetwork.session..",
                        "..onnetwork.service..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheTeamCommandsUseTheFlashTools() {
        noClasses()
                .that(resideInAPackage("io.talkaround.firmware..").and(resideOutsideOfPackages("..firmware.team")))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.talkaround.flash..")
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
