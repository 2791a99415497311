package io.talkaround.hal.panel;

import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.input.Code;
import io.talkaround.hal.input.EventNode;
import java.util.ArrayList;
import java.util.List;

/**
 * What {@code doctor} learns of an input device by opening it for a moment.
 *
 * @param troubles each with its mend
 * @param claimsLetters so it probably claims every key, whichever it sends
 */
public record Inspection(List<String> troubles, boolean grabbed, boolean claimsLetters) {
    public static Inspection of(Kernel kernel, Mapping mapping) {
        Nodes nodes = new Nodes(kernel, mapping);
        try {
            List<String> troubles = new ArrayList<>();
            Nodes.Trouble trouble = nodes.search();
            if (trouble != null) troubles.add(trouble.text());
            for (Code key : mapping.keys().values())
                if (nodes.isDown(key))
                    troubles.add(Button.Name.of("", key, mapping).neverReleased());
            return new Inspection(
                    troubles,
                    nodes.open.stream().allMatch(nodes::grabs),
                    nodes.open.stream().anyMatch(EventNode::claimsLetters));
        } finally {
            nodes.close();
        }
    }
}
