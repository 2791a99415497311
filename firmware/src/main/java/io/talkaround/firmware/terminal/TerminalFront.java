package io.talkaround.firmware.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.mmi.Front;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.MmiEvent;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.protocol.client.View;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works the radio from a terminal: single keys in, a line for each event and a live status line out. */
public final class TerminalFront implements Front {
    private static final String KEYS = """
            SPACE talk (hold it, or tap to start and tap to stop)   n next group   r replay   h hang up
            e emergency call   d downgrade   A alert on or off   y accept   x reject   : type a command   q quit
            """;
    private static final String CLEAR_LINE = "\r\u001b[K";
    private static final String REVERSE_UNWRAPPED = "\u001b[?7l\u001b[7m";
    private static final String NORMAL = "\u001b[0m\u001b[?7h";
    private static final int ESCAPE = 27;
    private static final int END_OF_INPUT = 4;
    private static final int DELETE = 127;

    private final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    private final List<String> groups;
    private final Display display;
    private final SpaceBar spaceBar = new SpaceBar();
    private final String settings;
    private @Nullable String typed;
    private boolean closed;

    public TerminalFront(String user, List<String> groups) throws Failure {
        this.groups = groups;
        display = new Display(user, groups.get(0));
        try {
            settings = stty("-g");
            stty("-icanon", "-echo", "min", "1");
        } catch (IOException trouble) {
            throw Failure.jobFailed("The terminal cannot be set up: " + trouble.getMessage() + ". Use --mmi stdio.");
        }
        out.print(KEYS);
    }

    @SuppressWarnings("SystemConsoleNull") // on later JDKs stty tells instead
    public static boolean isAvailable() {
        return System.console() != null;
    }

    @Override
    public String name() {
        return "keyboard";
    }

    @Override
    public void serve(Supplier<Operator> operators) {
        Operator operator = operators.get();
        try {
            for (int key = read(operator); key >= 0 && key != END_OF_INPUT; key = read(operator)) press(key, operator);
        } catch (IOException hungUp) {
            // The same as the end of input.
        }
        operator.obey(new MmiCommand(Verb.QUIT));
    }

    private int read(Operator operator) throws IOException {
        while (spaceBar.isRepeating() && System.in.available() == 0) {
            spaceBar.onNoKey(System.nanoTime(), operator);
            LockSupport.parkNanos(10_000_000);
        }
        return System.in.read();
    }

    private void press(int key, Operator operator) throws IOException {
        switch (key) {
            case ' ' -> spaceBar.onKey(System.nanoTime(), display.isPttDown(), operator);
            case 'e' -> operator.obey(new MmiCommand(Verb.UPGRADE_EMERGENCY));
            case 'd' -> operator.obey(new MmiCommand(Verb.DOWNGRADE));
            case 'A' -> operator.obey(new MmiCommand(display.isAlerting() ? Verb.ALERT_OFF : Verb.ALERT_ON));
            case 'y' -> operator.obey(new MmiCommand(Verb.ACCEPT));
            case 'x' -> operator.obey(new MmiCommand(Verb.REJECT));
            case 'h' -> operator.obey(new MmiCommand(Verb.HANGUP));
            case 'r' -> operator.obey(new MmiCommand(Verb.REPLAY));
            case 'q' -> operator.obey(new MmiCommand(Verb.QUIT));
            case 'n' ->
                operator.obey(
                        new MmiCommand(Verb.SELECT, groups.get((groups.indexOf(display.group()) + 1) % groups.size())));
            case ':' -> typeCommand(operator);
            // The up arrow ends in 'A', which must not raise an alert.
            case ESCAPE -> System.in.skipNBytes(System.in.available());
            default -> {}
        }
    }

    private void typeCommand(Operator operator) throws IOException {
        Reader keys = new InputStreamReader(System.in, UTF_8);
        StringBuilder line = new StringBuilder();
        prompt("");
        int key = keys.read();
        for (; key == DELETE || key == '\b' || key >= ' '; key = keys.read()) {
            if (key == DELETE || key == '\b') line.setLength(Math.max(0, line.length() - 1));
            else if (line.length() < 300) line.append((char) key);
            prompt(line.toString());
        }
        prompt(null);
        if ((key == '\n' || key == '\r') && !line.toString().isBlank()) operator.obey(line.toString());
    }

    private synchronized void prompt(@Nullable String text) {
        typed = text;
        redraw("");
    }

    @Override
    public synchronized void show(MmiEvent event, ByteBuffer json) {
        redraw(
                event.name().equals("status")
                        ? UTF_8.decode(json).toString().strip()
                        : Wording.of(event.name(), event::text));
    }

    @Override
    public boolean follow(View view) {
        return display.follow(view);
    }

    @Override
    public synchronized void redraw() {
        redraw("");
    }

    private void redraw(String news) {
        if (closed) return;
        out.print(CLEAR_LINE
                + (news.isEmpty() ? "" : Printable.of(news) + "\n")
                + REVERSE_UNWRAPPED
                + Printable.of(typed == null ? display.statusLine() : ":" + typed)
                + NORMAL);
        out.flush();
    }

    @Override
    public synchronized void close() {
        if (closed) return;
        closed = true;
        out.print(CLEAR_LINE);
        out.flush();
        try {
            stty(settings);
        } catch (IOException hungUp) {
            // There is no terminal left to restore.
        }
    }

    private static String stty(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("stty"));
        command.addAll(List.of(arguments));
        Process stty = new ProcessBuilder(command)
                .redirectInput(ProcessBuilder.Redirect.INHERIT)
                .redirectErrorStream(true)
                .start();
        String said = new String(stty.getInputStream().readAllBytes(), UTF_8).strip();
        if (said.startsWith("stty:")) throw new IOException(said);
        return said;
    }
}
