package io.talkaround.hil.command;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.hil.catalogue.Catalogue;
import io.talkaround.hil.result.Case;
import io.talkaround.hil.rig.Rig;
import picocli.CommandLine.Command;

/** {@code talkaround hil list}. */
@Command(name = "list", description = "List the cases: name, who laid down the steps, and title.")
final class ListCases implements Runnable {
    @Override
    public void run() {
        for (Case one : new Catalogue(Rig.loopback()).all())
            System.out.printf("%-18s %-9s %s%n", one.name(), Setting.wordFor(one.origin()), one.title());
    }
}
