package io.talkaround.flash.radio;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Source;
import io.talkaround.flash.slot.Installer;
import java.io.IOException;

/** A radio to flash. Each method returns what to tell the user. */
public interface Target {

    String install(Source bundle, Installer.Wishes wishes) throws IOException, Refused;

    String status(boolean json) throws IOException, Refused;

    String rollBack() throws IOException, Refused;
}
