package io.talkaround.hil.realtime;

import io.talkaround.hil.ssue.Message;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a radio may say again at any time, although the test sequence leaves it out: the periodic announcement (TS 24.379
 * 10.2.2.4.4.1) and the END of a call type (10.2.3.4.8.2, 10.2.3.4.8.5). So are its own broadcast
 * (10.3.2.4.9) and alert (12.2.3.2), until it ends them. It has to be what was said before.
 */
final class Repeats {
    private static final String ANNOUNCEMENT = "GROUP CALL ANNOUNCEMENT";
    private static final Set<String> ENDS = Set.of("GROUP CALL EMERGENCY END", "GROUP CALL IMMINENT PERIL END");

    /** What ends the repeats of each. */
    private static final Map<String, String> PERIODIC = Map.of(
            "GROUP CALL BROADCAST", "GROUP CALL BROADCAST END",
            "GROUP EMERGENCY ALERT", "GROUP EMERGENCY ALERT CANCEL");

    private final Set<Message> said = new HashSet<>();
    private Map<String, String> call = Map.of();

    /** Takes note of a message of the sequence, from either side. */
    void note(Message message) {
        if (message.name().equals(ANNOUNCEMENT)) {
            call = message.fields();
            said.add(essence(message));
        } else if (ENDS.contains(message.name())) {
            said.add(essence(message));
            Map<String, String> basic = new HashMap<>(call);
            basic.put("Call type", "1");
            for (String field : List.of("Last change time", "Last changer")) basic.put(field, message.get(field));
            note(new Message(ANNOUNCEMENT, basic));
        }
    }

    /** The same for a message of the device. */
    void noteHeard(Message message) {
        note(message);
        if (PERIODIC.containsKey(message.name())) said.add(essence(message));
        said.removeIf(repeat -> message.name().equals(PERIODIC.get(repeat.name())));
    }

    /** While a row waits for {@code awaited}. A row may ask for the repeat of a broadcast or an alert. */
    boolean passesOver(Message message, String awaited) {
        return includes(message)
                && !(PERIODIC.containsKey(awaited) && message.name().equals(awaited));
    }

    boolean includes(Message message) {
        return said.contains(essence(message));
    }

    private static Message essence(Message message) {
        Map<String, String> fields = new HashMap<>(message.fields());
        fields.keySet().removeAll(Set.of("Confirm mode", "SDP", "SDP origin", "SDP media title"));
        return new Message(message.name(), fields);
    }
}
