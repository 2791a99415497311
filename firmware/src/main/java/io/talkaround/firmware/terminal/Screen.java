package io.talkaround.firmware.terminal;

import io.talkaround.firmware.terminal.Situation.Emergency;
import io.talkaround.firmware.terminal.Situation.Member;
import io.talkaround.protocol.common.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays a situation out in rows. The emergencies take what room they need, and the rest share what is left. */
final class Screen {
    enum Look {
        PLAIN("0"),
        BAR("0;7"),
        HEADING("0;1"),
        ALARM("0;1;97;41"),
        EMERGENCY("0;1;31"),
        TALKING("0;1;32");

        /** For ECMA-48's Select Graphic Rendition. */
        final String parameters;

        Look(String parameters) {
            this.parameters = parameters;
        }
    }

    record Row(Look look, String text) {}

    private static final List<String> KEYS = List.of(
            " SPACE talk   A alert   e emergency call   n next group   : command   q quit",
            " d downgrade   h hang up   y accept   x reject   r replay");

    private static final int AGE_CELLS = 7, POSITION_CELLS = 22, COURSE_CELLS = 16, NAME_CELLS = 12;
    private static final int INDENT = 6;
    private static final int TURN_SECONDS = 3;
    private static final int LOG_ROWS = 5;

    private final Situation now;
    private final int width;
    private final int height;
    private final long seconds;
    private final List<Row> rows = new ArrayList<>();
    private int onPage;

    /** {@code seconds} is the local time, counted from any midnight. */
    Screen(Situation now, int width, int height, long seconds) {
        this.now = now;
        this.width = width;
        this.height = height;
        this.seconds = seconds;
    }

    static String clock(long seconds) {
        return Course.digits(seconds / 3600 % 24, 2) + ":" + Course.digits(seconds / 60 % 60, 2) + ":"
                + Course.digits(seconds % 60, 2);
    }

    /**
     * Exactly as many rows as the terminal has, none too wide.
     *
     * @param log the newest first
     * @param status unless it is empty, its start takes the place of the users and the log
     * @param typed the command that is being typed
     */
    List<Row> lay(Iterable<String> log, String status, @Nullable String typed) {
        boolean cramped = height < 6 && !now.emergencies().isEmpty();
        if (!cramped) add(Look.BAR, statusLine());
        List<String> foot = typed != null ? List.of(Cells.tail(":" + typed + "_", width)) : KEYS;
        int footRows = (cramped && typed == null) || height < 2 ? 0 : 1;
        emergencies(height - rows.size() - footRows);
        if (footRows > 0 && height - rows.size() > 2 * LOG_ROWS) footRows = foot.size();
        int room = height - rows.size() - footRows;
        if (status.isEmpty()) {
            inRange(Math.max(room - LOG_ROWS - 1, (room + 1) / 2));
            log(log, height - rows.size() - footRows);
        } else {
            page(status, room);
        }
        while (rows.size() < height - footRows) add(Look.PLAIN, "");
        for (String keys : foot.subList(0, footRows)) add(Look.BAR, Cells.padded(keys, width));
        return rows;
    }

    /** How many characters of the status have been laid out. */
    int onPage() {
        return onPage;
    }

    private void add(Look look, String text) {
        rows.add(new Row(look, Cells.head(text, width)));
    }

    /** A line that is too long loses the group's second mention, then the clock, and who talks last of all. */
    private String statusLine() {
        String start = " " + Cells.shortened(now.group(), width / 5) + " | " + now.mode();
        String end = now.floor().isEmpty() ? "" : " | " + Cells.shortened(now.talker(), width / 4) + now.floor();
        if (!now.protection().isEmpty()) end += " | " + now.protection();
        String clock = "  " + clock(seconds) + " ";
        String call = now.call();
        int room = width - Cells.width(start + " | " + end);
        if (Cells.width(call + clock) > room) call = call.replace(" call " + now.group(), " call");
        if (Cells.width(call + clock) > room) clock = "";
        String line = start + (room < NAME_CELLS / 2 ? "" : " | " + Cells.shortened(call, room)) + end;
        return Cells.padded(Cells.tail(line, width), width - clock.length()) + clock;
    }

    private void emergencies(int room) {
        List<Emergency> all = now.emergencies();
        if (all.isEmpty() || room < 1) return;
        int left = room > 1 ? room - 1 : room;
        List<String> body = describe(all, true, left);
        if (body.size() > left) body = describe(all, false, left);
        boolean inTurn = body.size() > left;
        if (inTurn) body = inTurn(all, left);
        String heading = " " + all.size() + (all.size() == 1 ? " EMERGENCY" : " EMERGENCIES")
                + (inTurn ? ", each in turn" : "")
                + (now.here() == null ? "   (no distances: this radio has no position)" : "");
        if (room > 1) add(Look.ALARM, Cells.padded(heading, width));
        for (String row : body) add(Look.EMERGENCY, row);
    }

    /** It stops once there are more rows than the limit. */
    private List<String> describe(List<Emergency> emergencies, boolean whole, int limit) {
        List<String> body = new ArrayList<>();
        for (int i = 0; i < emergencies.size() && body.size() <= limit; i++)
            body.addAll(describe(emergencies.get(i), whole));
        return body;
    }

    private List<String> describe(Emergency emergency, boolean whole) {
        String facts = Cells.padded(age(emergency.seconds()), AGE_CELLS) + whereIs(emergency.position());
        int cells = width - AGE_CELLS - POSITION_CELLS - COURSE_CELLS - 1;
        String what = emergency.what() + " ";
        String title = what + emergency.who() + (emergency.where().isEmpty() ? "" : " in " + emergency.where());
        boolean beside = whole ? Cells.width(title) <= cells : cells >= what.length() + NAME_CELLS;
        int room = beside ? cells : width;
        if (!whole && Cells.width(title) > room) title = what + Cells.shortened(emergency.who(), room - what.length());
        if (beside) return List.of(Cells.padded(title, cells + 1) + facts);
        String margin = Cells.width(facts) + INDENT <= width ? " ".repeat(INDENT) : "";
        return Stream.concat(
                        Cells.wrapped(title, width, INDENT).stream(), Cells.wrapped(margin + facts, width, 0).stream())
                .toList();
    }

    /** More than there are rows: the names stand still, and below them the details of a few at a time. */
    private List<String> inTurn(List<Emergency> all, int room) {
        int each = 1;
        for (Emergency emergency : all)
            each = Math.max(each, describe(emergency, false).size());
        List<String> body = grid(all.stream().map(Emergency::who).toList(), room - Math.max(each, room / 4));
        int atOnce = Math.max(1, (room - body.size()) / each);
        int first = (int) (seconds / TURN_SECONDS % ((all.size() + atOnce - 1) / atOnce)) * atOnce;
        body.addAll(describe(all.subList(first, Math.min(first + atOnce, all.size())), false, room));
        return body.subList(0, Math.min(body.size(), room));
    }

    /** Names side by side, in columns as wide as the room allows. The last place counts those that find none. */
    private List<String> grid(List<String> names, int room) {
        List<String> grid = new ArrayList<>();
        if (room < 1) return grid;
        int longest = names.stream().mapToInt(Cells::width).max().orElse(0);
        int wanted = Math.max(width / (longest + 2), (names.size() + room - 1) / room);
        int columns = Math.max(1, Math.min(wanted, width / (NAME_CELLS + 1)));
        int cells = width / columns, places = Math.min(names.size(), columns * room);
        for (int first = 0; first < places; first += columns) {
            StringBuilder row = new StringBuilder();
            for (int i = first; i < Math.min(first + columns, places); i++) {
                boolean rest = i == places - 1 && places < names.size();
                String name = rest ? "and " + (names.size() - i) + " more" : names.get(i);
                row.append(Cells.padded(Cells.shortened(name, cells - 1), cells));
            }
            grid.add(row.toString());
        }
        return grid;
    }

    private void inRange(int room) {
        List<Member> members = now.inRange();
        if (members == null || room < 1) return;
        heading(members.isEmpty() ? "Nobody is in range" : members.size() + " in range");
        int cells = width - 2 * AGE_CELLS - COURSE_CELLS - 22;
        if (members.size() >= room || cells < NAME_CELLS) {
            for (String row : grid(members.stream().map(Member::name).toList(), room - 1)) add(Look.PLAIN, row);
            return;
        }
        for (Member member : members) {
            Position here = now.here(), there = member.position();
            add(
                    member.talking() ? Look.TALKING : Look.PLAIN,
                    Cells.padded(Cells.shortened(member.name(), cells + INDENT), cells + INDENT + 1)
                            + Cells.padded(member.talking() ? "TALKING" : age(member.silentSeconds()) + " ago", 14)
                            + Cells.padded(member.battery().isEmpty() ? "" : "battery " + member.battery(), 15)
                            + (here == null || there == null
                                    ? ""
                                    : Course.between(here, there).words()));
        }
    }

    private void log(Iterable<String> log, int room) {
        if (room < 2) return;
        heading("Log");
        List<String> shown = new ArrayList<>();
        for (String entry : log) {
            List<String> lines = Cells.wrapped(entry, width, clock(0).length() + 1);
            // One that is too long keeps its start, which has the time.
            shown.addAll(0, lines.subList(0, Math.min(lines.size(), room - 1 - shown.size())));
            if (shown.size() == room - 1) break;
        }
        for (String row : shown) add(Look.PLAIN, row);
    }

    /** The text is ASCII. */
    private void page(String text, int room) {
        if (room < 2) return;
        onPage = Math.min(text.length(), (room - 1) * width);
        heading(onPage < text.length() ? "Status: Enter shows more" : "Status: Enter closes it");
        for (int at = 0; at < onPage; at += width) add(Look.PLAIN, text.substring(at, Math.min(at + width, onPage)));
    }

    private void heading(String title) {
        add(Look.HEADING, "-- " + title + " " + "-".repeat(width));
    }

    private String whereIs(@Nullable Position there) {
        Position here = now.here();
        if (there == null) return "no position";
        if (here == null) return Course.wordsFor(there);
        return Cells.padded(Course.wordsFor(there), POSITION_CELLS)
                + Course.between(here, there).words();
    }

    /** At most six cells. */
    private static String age(long seconds) {
        if (seconds < 60) return seconds + " s";
        if (seconds < 6000) return seconds / 60 + " min";
        return seconds / 3600 + "h" + Course.digits(seconds / 60 % 60, 2);
    }
}
