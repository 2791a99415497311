package io.talkaround.flash.radio;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Source;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.team.RadioKey;
import java.io.IOException;
import java.util.List;

/** A radio to flash. A text that a method returns is for the user. */
public interface Target {

    String install(Source bundle, Installer.Wishes wishes) throws IOException, Refused;

    /** The public keys whose secrets it has. Nothing is changed. */
    List<RadioKey> teamKeys() throws IOException, Refused;

    /** The next step is to install a bundle that is sealed to the key that this returns. */
    RadioKey beginEnrolment(Signer team) throws IOException, Refused;

    String status(boolean json) throws IOException, Refused;

    String rollBack() throws IOException, Refused;
}
