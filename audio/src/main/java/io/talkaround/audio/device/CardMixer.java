package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Sets a device's controls each time it is opened, since a card that starts or returns has its driver's defaults. */
public final class CardMixer {
    private final List<Control> controls;
    private final Consumer<String> fault;
    private final List<String> passedOver = new ArrayList<>();
    private List<String> told = List.of();

    /** A control that cannot be set is told to {@code fault}, once, and the others are set all the same. */
    public CardMixer(List<Control> controls, Consumer<String> fault) {
        this.controls = controls;
        this.fault = fault;
    }

    /** The optional controls that the card lacked. */
    public List<String> passedOver() {
        return List.copyOf(passedOver);
    }

    void set(CardName card) {
        if (controls.isEmpty()) return;
        List<String> troubles = new ArrayList<>();
        List<String> lacking = new ArrayList<>();
        passedOver.clear();
        try (AlsaControls alsa = new AlsaControls(card)) {
            for (Control control : controls) {
                try {
                    if (!alsa.set(control)) (control.optional() ? passedOver : lacking).add("'" + control.name() + "'");
                } catch (AudioException refusal) {
                    troubles.add("The control '" + control.name() + "' of the card " + card + " cannot be "
                            + control.value() + ": " + refusal.getMessage() + ". Correct [sound] in the board file.");
                }
            }
        } catch (AudioException shut) {
            troubles.add("The mixer of the card " + card + " does not open: " + shut.getMessage()
                    + ". Name the card itself under [sound], and check that this user is in the group audio.");
        }
        if (!lacking.isEmpty()) {
            troubles.add("The card " + card + " has no control " + String.join(", ", lacking) + ". 'amixer "
                    + (card.equals(CardName.DEFAULT) ? "" : "-c " + card.card() + " ")
                    + "controls' lists those it has; correct [sound] in the board file.");
        }
        if (!troubles.equals(told)) troubles.forEach(fault);
        told = troubles;
    }
}
