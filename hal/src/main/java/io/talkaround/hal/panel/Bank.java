package io.talkaround.hal.panel;

import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Chip;
import io.talkaround.hal.gpio.Input;
import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.gpio.Pin;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lines of one chip, which are lost and found together. */
final class Bank {
    private static final long RETRY_NS = 1_000_000_000;

    final List<Contact> contacts = new ArrayList<>();
    final List<Switch> switches = new ArrayList<>();
    final String label;
    private final Kernel kernel;
    private final User user;
    private volatile @Nullable Chip chip;
    private long retryNs;
    private String trouble = "";

    Bank(Kernel kernel, String label, User user) {
        this.kernel = kernel;
        this.label = label;
        this.user = user;
    }

    List<Pin> pins() {
        return Stream.concat(
                        contacts.stream().map(each -> each.pin),
                        switches.stream().map(each -> each.pin))
                .toList();
    }

    boolean isOpen() {
        return chip != null;
    }

    /** Claims every line or none. */
    void open() throws HalException {
        Chip found = Chip.open(kernel, label);
        chip = found;
        try {
            found.check(pins());
            List<Input> inputs = new ArrayList<>();
            for (Contact contact : contacts) inputs.add(found.input(contact.pin));
            for (Switch each : switches) each.attach(found.output(each.pin));
            // Read last, which gives the bias time to charge the wire.
            for (int i = 0; i < inputs.size(); i++) contacts.get(i).attach(inputs.get(i), kernel.nanoTime());
        } catch (HalException refusal) {
            close();
            throw refusal;
        }
    }

    void close() {
        Chip open = chip;
        if (open == null) return;
        chip = null;
        contacts.forEach(Contact::detach);
        switches.forEach(each -> each.attach(null));
        open.close();
    }

    /** {@code ready}, from {@code first}, says which contacts have edges. Returns when it next needs a turn. */
    long service(boolean[] ready, int first, long nowNs) {
        Chip open = chip;
        if (open == null) return nowNs < retryNs ? retryNs : reopen(nowNs);
        try {
            long nextNs = Panel.NEVER;
            for (int i = 0; i < contacts.size(); i++) {
                contacts.get(i).service(ready[first + i], nowNs);
                nextNs = Math.min(nextNs, contacts.get(i).quietAtNs());
            }
            for (int i = 0; i < switches.size(); i++) switches.get(i).service();
            open.probe();
            return nextNs;
        } catch (HalException gone) {
            close();
            trouble = "";
            user.fault("The GPIO chip '" + label + "' has failed: " + gone.getMessage()
                    + ". Until it is back, these do not work: "
                    + pins().stream().map(Pin::role).collect(Collectors.joining(", ")) + ". Check its connection.");
            retryNs = nowNs + RETRY_NS;
            return retryNs;
        }
    }

    private long reopen(long nowNs) {
        try {
            open();
            user.recovered("The GPIO chip '" + label + "' is back.");
            return nowNs;
        } catch (HalException still) {
            // The first reason only repeats the fault. A new one, such as a chip that is back but locked, is news.
            if (!trouble.isEmpty() && !trouble.equals(still.getMessage())) user.fault(still.getMessage());
            trouble = still.getMessage();
            retryNs = nowNs + RETRY_NS;
            return retryNs;
        }
    }
}
