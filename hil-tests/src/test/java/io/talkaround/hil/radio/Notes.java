package io.talkaround.hil.radio;

import io.talkaround.hil.Desk;

/** Finds the notes of the radio's tones in a recording, with sox. */
final class Notes {
    private Notes() {}

    /** For how long a note has sounded, by its energy at the tones' level. */
    static double secondsOf(Desk desk, String wav, int hertz) throws Exception {
        return secondsAfter(desk, wav, "sinc -t 30 %d-%d".formatted(hertz - 35, hertz + 35));
    }

    /** The same for all that those effects of sox leave. */
    static double secondsAfter(Desk desk, String wav, String effects) throws Exception {
        String stat = desk.shell("sox " + wav + " -n " + effects + " stat 2>&1");
        double rms = Double.parseDouble(stat.replaceAll("(?s).*RMS +amplitude: +(\\S+).*", "$1"));
        double length = Double.parseDouble(stat.replaceAll("(?s).*Length \\(seconds\\): +(\\S+).*", "$1"));
        return length * rms * rms / (Math.pow(6000.0 / 32768, 2) / 2);
    }
}
