package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.keys.lab.TeamKeys;
import io.talkaround.firmware.keys.ring.KeyLine;
import io.talkaround.firmware.team.Team.Member;
import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.Contents;
import io.talkaround.flash.bundle.Image;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Version;
import io.talkaround.flash.team.Envelope;
import io.talkaround.flash.team.RadioKey;
import io.talkaround.flash.team.TeamPart;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.offnetwork.spread.Parcel;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Seals the members' files and signs them. Only what is sealed is written to its scratch folder. */
final class Packer implements Closeable {
    private final Codeplugs codeplugs;
    private final LabDomain domain;
    private final KeyPair key;
    private final long number;
    private final long now = Instant.now().getEpochSecond();
    private final SortedMap<String, Path> files = new TreeMap<>();
    private final Path scratch = Files.createTempDirectory("talkaround-team");

    Packer(Team team, LabDomain domain, KeyPair key, long number) throws IOException {
        this.codeplugs = new Codeplugs(team);
        this.domain = domain;
        this.key = key;
        this.number = number;
    }

    /** A radio whose member is empty has left the team. */
    void seal(Map<RadioKey, Optional<Member>> radios, Collection<RadioKey> lost)
            throws IOException, GeneralSecurityException {
        Map<RadioKey, List<String>> keys = radios.entrySet().parallelStream() // the slow part
                .collect(Collectors.toMap(Map.Entry::getKey, radio -> keysOf(radio.getValue())));
        Map<RadioKey, Envelope> envelopes = new HashMap<>();
        radios.forEach((radio, member) -> envelopes.put(
                radio,
                new Envelope(
                        member.map(codeplugs::of).orElse(List.of()),
                        member.map(it -> List.of(it.board().text())).orElse(List.of()),
                        requireNonNull(keys.get(radio)))));
        put(Manifest.TEAM, TeamPart.seal(version(), envelopes, lost));
    }

    /** In the pieces that radios may share: each group key, and each run of other lines of one kind. */
    private List<String> keysOf(Optional<Member> member) {
        byte[] file = member.map(
                        it -> TeamKeys.issue(domain, it.id(), it.keyedGroups(), now, now + Keying.LASTS.toSeconds()))
                .orElseGet(TeamKeys::none);
        List<String> pieces = new ArrayList<>();
        String before = "";
        for (String line : new String(file, UTF_8).lines().toList()) {
            String kind = new KeyLine(line).kind();
            boolean joins = kind.equals(before) && !kind.equals("group");
            pieces.add((joins ? pieces.remove(pieces.size() - 1) : "") + line + "\n");
            before = kind;
        }
        return pieces;
    }

    /** Adds the bundle so far, in the form in which a radio passes it on. Returns the octets of that. */
    int addParcel() throws IOException, Refused, GeneralSecurityException {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        Bundle.write(plain, sign(false));
        try {
            byte[] parcel =
                    Parcel.sign(number, plain.toByteArray(), key.getPrivate()).bytes();
            put(Manifest.PARCEL, parcel);
            return parcel.length;
        } catch (Refusal tooLarge) {
            throw new Refused(tooLarge.getMessage() + " Split the team.");
        }
    }

    Contents sign(boolean withFirmware) throws IOException, Refused, GeneralSecurityException {
        SortedMap<String, Path> all = new TreeMap<>(files);
        if (withFirmware) all.putAll(Image.own().files());
        return new Contents(version(), List.of(), List.of(), all, key);
    }

    private Version version() {
        return new Version(Long.toString(number));
    }

    private void put(String path, byte[] content) throws IOException {
        files.put(path, Files.write(scratch.resolve("" + files.size()), content));
    }

    @Override
    public void close() throws IOException {
        for (Path file : files.values()) Files.delete(file);
        Files.delete(scratch);
    }
}
