package io.talkaround.hal.cellular;

import java.util.function.Consumer;

/** One kind of trouble: said once while it lasts, and taken back when it ends. */
public final class Complaint {
    private final Consumer<String> fault;
    private final Consumer<String> recovered;
    private String standing = "";

    public Complaint(Consumer<String> fault, Consumer<String> recovered) {
        this.fault = fault;
        this.recovered = recovered;
    }

    public void raise(String message) {
        if (!message.equals(standing)) fault.accept(message);
        standing = message;
    }

    public void clear(String message) {
        if (!standing.isEmpty()) recovered.accept(message);
        standing = "";
    }
}
