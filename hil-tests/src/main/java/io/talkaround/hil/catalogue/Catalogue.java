package io.talkaround.hil.catalogue;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.toml.TextFile;
import io.talkaround.hil.flashcase.FlashCase;
import io.talkaround.hil.nist.NistCases;
import io.talkaround.hil.realtime.Protection;
import io.talkaround.hil.result.Case;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.steptable.Mistakes;
import io.talkaround.hil.steptable.StepRunner;
import io.talkaround.hil.steptable.StepTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The cases that {@code hil} knows, and those of a user's files. Nothing touches the rig until a case is run. */
public record Catalogue(Rig rig, Protection onNetwork, Protection offNetwork) {
    static final List<String> REAL_TIME = List.of(
            "6.1.1.1",
            "6.1.1.20",
            "7.1.1",
            "ours-group",
            "ours-emergency",
            "ours-merge",
            "ours-broadcast",
            "ours-broadcast-co",
            "ours-private",
            "ours-private-co",
            "ours-manual-co",
            "ours-alert",
            "ours-alert-co",
            "ours-invited",
            "ours-chat",
            "ours-preconfigured",
            "ours-location",
            "ours-affiliation");

    /** As the standard has it: protection on-network, and none off-network. */
    public Catalogue(Rig rig) {
        this(rig, Protection.SRTP, Protection.NONE);
    }

    public List<Case> all() {
        List<Case> cases = new ArrayList<>();
        for (String name : REAL_TIME) {
            CaseText text = new CaseText(name + ".txt", CaseText.resource(name + ".txt"), onNetwork, offNetwork);
            cases.add(of(name, name.startsWith("ours-") ? Case.Origin.OURS : Case.Origin.STANDARD, text));
        }
        cases.add(FlashCase.CASE);
        cases.addAll(NistCases.all());
        return List.copyOf(cases);
    }

    /** The case is called as its file is, without the ending. Fails with a line for each error in the file. */
    public Case read(Path path) throws Failure {
        TextFile file = new TextFile(path, "case");
        String fileName = String.valueOf(path.getFileName());
        CaseText text = new CaseText(fileName, file.text(), onNetwork, offNetwork);
        try {
            for (Mistakes.Mistake mistake : text.proofread()) {
                if (mistake.line().file().equals(fileName))
                    file.report(mistake.line().number(), mistake.sentence());
                else file.report(1, "a table of this case takes the place of a shared one, and spoils " + mistake);
            }
        } catch (IOException trouble) {
            throw Failure.jobFailed(
                    "The case cannot be checked without a temporary file: " + FileTrouble.cause(trouble) + ".");
        }
        file.finish();
        return of(fileName.replaceFirst("(?<=.)\\.\\p{Alpha}+$", ""), Case.Origin.USER, text);
    }

    private Case of(String name, Case.Origin origin, CaseText text) {
        StepTable table = text.table();
        return new Case(
                name,
                table.text("title").replace('\n', ' '),
                table.text("source").replace('\n', ' '),
                origin,
                () -> StepRunner.run(
                        table,
                        () -> text.bench(rig),
                        step -> System.err.println(Printable.of(
                                name + " starts again after step " + step.number() + ". " + step.came()))));
    }
}
