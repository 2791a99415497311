package io.talkaround.firmware.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Labels;
import io.talkaround.firmware.mmi.Front;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.MmiEvent;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.hal.Fix;
import io.talkaround.hal.linux.TerminalSize;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.Position;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works the radio from a terminal: single keys in, and a screen out. */
public final class TerminalFront implements Front {
    /** The alternate screen, with no cursor and no wrapping, so that nothing can make it scroll. */
    private static final String ENTER = "\u001b[?1049h\u001b[?25l\u001b[?7l";

    private static final String LEAVE = "\u001b[0m\u001b[?7h\u001b[?25h\u001b[?1049l";
    private static final int LOG_ENTRIES = 100, LOG_ENTRY_CELLS = 2000;

    /** This often every row is written, in case a library has printed over some. */
    private static final long REPAINT_NS = 5_000_000_000L;

    private static final int ESCAPE = 27;
    private static final int END_OF_INPUT = 4;
    private static final int DELETE = 127;

    private final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    private final List<String> groups;
    private final Display display;
    private final SpaceBar spaceBar = new SpaceBar();
    private final String settings;
    private final Labels labels;
    private final Deque<String> log = new ArrayDeque<>();
    private final TimeZone zone = TimeZone.getDefault();
    private Supplier<@Nullable Fix> fix = () -> null;
    private LongSupplier utcSeconds = () -> 0;
    private List<Screen.Row> drawn = List.of();
    private TerminalSize size = new TerminalSize(0, 0);
    private long repaintedNs;
    private @Nullable String typed;
    private boolean statusAsked;

    /** What is still to be read of the answer to {@code :status}, and how much of that is on the screen. */
    private String unread = "";

    private int onPage;
    private boolean closed;

    public TerminalFront(List<String> groups, Labels labels) throws Failure {
        this.groups = groups;
        this.labels = labels;
        display = new Display(labels, groups.get(0));
        try {
            settings = stty("-g");
            stty("-icanon", "-echo", "min", "1");
        } catch (IOException trouble) {
            throw Failure.jobFailed("The terminal cannot be set up: " + trouble.getMessage() + ". Use --mmi stdio.");
        }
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
        turnPage(key == '\n' || key == '\r');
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
            case ESCAPE -> {
                System.in.skipNBytes(System.in.available());
                operator.obey(new MmiCommand(Verb.OK));
            }
            default -> operator.obey(new MmiCommand(Verb.OK));
        }
    }

    private void typeCommand(Operator operator) throws IOException {
        Reader keys = new InputStreamReader(System.in, UTF_8);
        StringBuilder line = new StringBuilder();
        prompt("");
        int key = next(keys, operator);
        for (; key == DELETE || key == '\b' || key >= ' '; key = next(keys, operator)) {
            if (key == DELETE || key == '\b') line.setLength(Math.max(0, line.length() - 1));
            else if (line.length() < 300) line.append((char) key);
            prompt(line.toString());
        }
        prompt(null);
        if ((key != '\n' && key != '\r') || line.toString().isBlank()) return;
        if (line.toString().strip().equalsIgnoreCase("status")) awaitStatus();
        operator.obey(line.toString());
    }

    /** The key before it answers a safety warning, as any other does. */
    private static int next(Reader keys, Operator operator) throws IOException {
        operator.obey(new MmiCommand(Verb.OK));
        return keys.read();
    }

    private synchronized void awaitStatus() {
        statusAsked = true;
    }

    private synchronized void turnPage(boolean onwards) {
        if (unread.isEmpty()) return;
        unread = onwards ? unread.substring(onPage) : "";
        redraw();
    }

    private synchronized void prompt(@Nullable String text) {
        typed = text == null ? null : Display.shown(text);
        redraw();
    }

    @Override
    public synchronized void locate(Supplier<@Nullable Fix> position, LongSupplier time) {
        fix = position;
        utcSeconds = time;
    }

    @Override
    public synchronized void show(MmiEvent event, ByteBuffer json) {
        if (event.name().equals("status")) {
            if (statusAsked)
                showStatus(Display.shown(UTF_8.decode(json).toString().strip()));
            return;
        }
        // These are told only in the log, which the pages of a status cover.
        if (event.name().equals("safety-warning") || event.name().equals("fault")) unread = "";
        Map<String, String> members = event.texts();
        String words = Wording.of(event.name(), key -> labels.ofMember(key, members.getOrDefault(key, "")));
        // The status line says so, and it would double the entries of each burst.
        if (words.isEmpty() || event.name().equals("floor-idle")) return;
        log.addFirst(Screen.clock(localSeconds()) + " " + Cells.head(Display.shown(words), LOG_ENTRY_CELLS));
        if (log.size() > LOG_ENTRIES) log.removeLast();
    }

    /** It also goes to the terminal's own screen as one line, for a script to read and for the scrollback. */
    private void showStatus(String json) {
        statusAsked = false;
        if (closed) return;
        unread = json;
        out.print(LEAVE + json + "\n");
        drawn = List.of();
        redraw();
    }

    @Override
    public boolean follow(View view, boolean news) {
        return display.follow(view, news) || news;
    }

    @Override
    public boolean hasClock() {
        return true;
    }

    private long localSeconds() {
        long utc = utcSeconds.getAsLong();
        return Math.floorMod(utc + zone.getOffset(utc * 1000) / 1000, 24 * 3600L);
    }

    @Override
    public synchronized void redraw() {
        if (closed) return;
        TerminalSize now = TerminalSize.now();
        boolean repaint = drawn.isEmpty() || !now.equals(size) || System.nanoTime() - repaintedNs > REPAINT_NS;
        if (repaint) repaintedNs = System.nanoTime();
        size = now;
        Fix here = fix.get();
        Situation situation = display.situation(here == null ? null : new Position(here.latitude(), here.longitude()));
        Screen screen = new Screen(situation, size.columns(), size.rows(), localSeconds());
        List<Screen.Row> rows = screen.lay(log, unread, typed);
        onPage = screen.onPage();
        StringBuilder changes = new StringBuilder(drawn.isEmpty() ? ENTER : "");
        for (int i = 0; i < rows.size(); i++) {
            Screen.Row row = rows.get(i);
            if (!repaint && row.equals(drawn.get(i))) continue;
            changes.append("\u001b[").append(i + 1).append(";1H\u001b[0m\u001b[2K\u001b[");
            changes.append(row.look().parameters).append('m').append(row.text());
        }
        drawn = rows;
        out.print(changes);
        out.flush();
    }

    @Override
    public synchronized void close() {
        if (closed) return;
        closed = true;
        if (!drawn.isEmpty()) out.print(LEAVE);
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
