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
final class Bank implements Source {
    private static final long RETRY_NS = 1_000_000_000;

    final List<Switch> switches = new ArrayList<>();
    final String label;
    private final List<Pin> inputPins = new ArrayList<>();
    private final List<Contact> contacts = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();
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

    void add(Pin pin, Contact contact) {
        inputPins.add(pin);
        contacts.add(contact);
    }

    List<Pin> pins() {
        return Stream.concat(inputPins.stream(), switches.stream().map(each -> each.pin))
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
            for (Pin pin : inputPins) inputs.add(found.input(pin));
            for (Switch each : switches) each.attach(found.output(each.pin));
            // Read last, which gives the bias time to charge the wire.
            for (int i = 0; i < inputs.size(); i++)
                contacts.get(i).attach(inputs.get(i).isActive(), kernel.nanoTime());
        } catch (HalException refusal) {
            close();
            throw refusal;
        }
    }

    @Override
    public void close() {
        Chip open = chip;
        if (open == null) return;
        chip = null;
        inputs.clear();
        contacts.forEach(Contact::detach);
        switches.forEach(each -> each.attach(null));
        open.close();
    }

    @Override
    public int places() {
        return contacts.size();
    }

    /** A contact that is still bouncing is left to queue its edges, so that a storm of them cannot spin the thread. */
    @Override
    public void listen(int[] fds, int first, boolean all) {
        for (int i = 0; i < contacts.size(); i++) {
            boolean heard = isOpen() && (all || contacts.get(i).quietAtNs() == Panel.NEVER);
            fds[first + i] = heard ? inputs.get(i).fd() : -1;
        }
    }

    @Override
    public long service(boolean[] ready, int first, long nowNs) {
        Chip open = chip;
        if (open == null) return nowNs < retryNs ? retryNs : reopen(nowNs);
        try {
            long nextNs = Panel.NEVER;
            for (int i = 0; i < contacts.size(); i++) {
                Contact contact = contacts.get(i);
                if (ready[first + i]) inputs.get(i).readEdges(contact);
                if (contact.wantsLevel(nowNs)) contact.onLevel(inputs.get(i).isActive(), nowNs);
                nextNs = Math.min(nextNs, contact.quietAtNs());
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
