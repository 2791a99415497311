package io.talkaround.protocol.onnetwork.documents;

import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.config.Permission;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The elements that a path of local names leads to. */
record Branch(List<Element> elements) {
    /** Later releases put their additions inside {@code anyExt}, which a path need not name. */
    Branch at(String path) {
        Stream<Element> found = elements.stream();
        for (String name : path.split("/", -1))
            found = found.flatMap(Branch::children).filter(child -> child.name().equalsIgnoreCase(name));
        return new Branch(found.toList());
    }

    private static Stream<Element> children(Element parent) {
        return parent.children().stream()
                .flatMap(child -> child.name().equalsIgnoreCase("anyExt") ? children(child) : Stream.of(child));
    }

    Stream<Branch> each() {
        return elements.stream().map(element -> new Branch(List.of(element)));
    }

    Optional<String> text(String path) {
        return at(path).elements.stream()
                .map(Element::text)
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    Optional<String> attribute(String name) {
        return elements.stream()
                .flatMap(element -> element.attribute(name).stream())
                .map(String::strip)
                .findFirst();
    }

    /** Empty unless it is an xs:boolean, so that a garbled value takes the safe default. */
    Optional<Boolean> flag(String path) {
        return text(path).filter(text -> text.matches("(?i)true|false|1|0")).map(text -> text.matches("(?i)true|1"));
    }

    /** An xs:unsignedByte. */
    Optional<Integer> octet(String path) {
        return text(path)
                .filter(text -> text.matches("[0-9]{1,3}"))
                .map(Integer::valueOf)
                .filter(number -> number <= 0xFF);
    }

    /** RFC 4745 10.2: a right is given if any rule that applies gives it. */
    Set<Permission> granted(Map<Permission, String> actions) {
        return actions.keySet().stream()
                .filter(right -> each().anyMatch(rule ->
                        rule.flag("actions/" + actions.get(right)).orElse(false)))
                .collect(Collectors.toUnmodifiableSet());
    }
}
