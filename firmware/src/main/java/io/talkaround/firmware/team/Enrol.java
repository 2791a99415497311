package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.team.Ledger.Enrolment;
import io.talkaround.firmware.team.Team.Member;
import io.talkaround.flash.bundle.Image;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.command.RadioJob;
import io.talkaround.flash.radio.Target;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.team.RadioKey;
import io.talkaround.protocol.common.McpttId;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround team enrol}. */
@Command(
        name = "enrol",
        aliases = "enroll",
        description = "Make a blank radio a member, with firmware, board file, codeplug and keys.")
final class Enrol extends RadioJob {
    @Parameters(index = "0", paramLabel = "DIR", description = TeamCommand.FOLDER_HELP)
    private Path path = Path.of("");

    @Parameters(index = "1", paramLabel = "NAME", description = "A radio of team.toml.")
    private String name = "";

    @Option(
            names = "--replace",
            description = "Shut out the radio that NAME had, or take this one from another member.")
    private boolean replace;

    private record Plan(long version, LabDomain domain, List<String> news) {}

    @Override
    protected void requireFitForSeveral() throws Refused {
        throw new Refused("A member is one radio. Give one --port.");
    }

    @Override
    protected String runOn(Target radio) throws IOException, Refused {
        try {
            return enrol(new TeamFolder(path), radio);
        } catch (Failure failure) {
            if (failure.exitStatus() == Failure.BAD_INPUT) throw new Refused(failure.getMessage());
            throw new IOException(failure.getMessage().replaceFirst("\\.$", ""), failure);
        } catch (GeneralSecurityException unfit) {
            throw new Refused("The radio's key is unusable. Check the cable, and enrol it again.");
        }
    }

    private String enrol(TeamFolder folder, Target radio)
            throws IOException, Failure, Refused, GeneralSecurityException {
        Team team = folder.team();
        Member member = team.member(name);
        KeyPair key = KeyFiles.readPrivate(folder.signingKey());
        Signer signer = Signer.of(key.getPublic());
        Image.own().files(); // before anything is changed
        requireFree(member, radio.teamKeys(), folder.ledger());
        RadioKey next = radio.beginEnrolment(signer);
        List<RadioKey> own = radio.teamKeys();
        Plan plan = folder.change(ledger -> enter(folder, ledger, team, member, own, next));
        String installed;
        try (Packer packer = new Packer(team, plan.domain(), key, plan.version())) {
            packer.seal(Map.of(next, Optional.of(member)), List.of());
            installed = radio.install(
                    packer.sign(true),
                    new Installer.Wishes(List.of(signer), member.board().name(), true));
        } catch (Refused unchanged) {
            throw new Refused(unchanged.getMessage() + " Then enrol this radio again, or another with --replace.");
        }
        List<String> lines = new ArrayList<>(List.of("The radio is " + member.name() + ", " + member.id()
                + ", with the key " + next.fingerprint() + ". " + installed));
        lines.addAll(plan.news());
        return String.join("\n", lines);
    }

    /** {@code own} are the keys that the radio has. */
    private void requireFree(Member member, List<RadioKey> own, Ledger ledger) throws Failure {
        if (replace) return;
        Enrolment before = ledger.radios.get(member.name());
        if (before != null && (before.key() == null || !own.contains(before.key()))) {
            throw Failure.badInput(member.name()
                    + (before.key() == null ? " has been lost." : " is already enrolled on another radio.")
                    + " Add --replace to make this radio " + member.name() + ", and keep the other shut out.");
        }
        for (RadioKey key : own) {
            Enrolment other = ledger.withKey(key).orElse(null);
            if (other != null && !other.name().equalsIgnoreCase(member.name())) {
                throw Failure.badInput("This radio is " + other.name() + " already. Add --replace to make it "
                        + member.name() + ", which leaves " + other.name() + " with no radio.");
            }
        }
    }

    /** The ledger knows of a radio before that has any key, so none is ever out of its reach. */
    private Plan enter(TeamFolder folder, Ledger ledger, Team team, Member member, List<RadioKey> own, RadioKey next)
            throws Failure {
        requireFree(member, own, ledger); // another enrolment may have come first
        Keying keying = new Keying(folder, ledger);
        Set<McpttId> given = Set.of();
        for (Enrolment other : List.copyOf(ledger.radios.values())) {
            boolean sameMember = other.name().equalsIgnoreCase(member.name());
            boolean sameRadio = other.key() != null && own.contains(other.key());
            if (!sameMember && !sameRadio) continue;
            if (sameMember && sameRadio) given = other.given();
            else keying.lose(other);
            ledger.radios.remove(other.name());
        }
        ledger.lost.remove(next); // an enrolment that was cut short has used it
        ledger.put(new Enrolment(member.name(), member.id(), next, given));
        LabDomain domain = keying.settle(team);
        if (ledger.isBundleDue)
            keying.news.add(
                    "The team's keys have changed. The other radios need a new bundle to hear this one: talkaround team bundle "
                            + path + " --out team.bundle");
        if (ledger.oldestIssue == 0) ledger.oldestIssue = Instant.now().getEpochSecond();
        return new Plan(ledger.version, domain, keying.news);
    }
}
