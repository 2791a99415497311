package io.talkaround.hal.wire;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** For the fuzzers: asks a modem nearly all that it can be asked. */
public final class ModemRequests {
    private static final Map<String, Object> ARGUMENTS = Map.of("connect", 60_000L, "agreeOnRawIp", true);
    private static final List<Method> REQUESTS = Stream.of(Modem.class.getMethods())
            .filter(method -> method.getParameterCount() == 0 || ARGUMENTS.containsKey(method.getName()))
            .sorted(Comparator.comparing(Method::getName).reversed())
            .toList();

    private ModemRequests() {}

    public static void makeAll(Modem modem) {
        for (Method request : REQUESTS) {
            try {
                request.invoke(
                        modem,
                        Stream.ofNullable(ARGUMENTS.get(request.getName())).toArray());
            } catch (InvocationTargetException thrown) {
                if (!(thrown.getCause() instanceof HalException || thrown.getCause() instanceof ModemRefusal))
                    throw new AssertionError(thrown.getCause());
            } catch (IllegalAccessException impossible) {
                throw new LinkageError(request.getName(), impossible);
            }
        }
    }
}
