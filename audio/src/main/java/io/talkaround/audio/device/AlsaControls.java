package io.talkaround.audio.device;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.SharedLibrary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A card's controls through libasound, which javax.sound needs anyway. Running amixer would start a thread. */
final class AlsaControls implements AutoCloseable {
    private static final int IFACE_MIXER = 2, BOOLEAN = 1, INTEGER = 2, ENUMERATED = 3;

    // A zeroed long[] takes a pointer or a C long of either width, on a little-endian machine.
    private static final class C {
        static native int snd_ctl_open(long[] handle, String name, int mode);

        static native int snd_ctl_close(Pointer handle);

        static native String snd_strerror(int error);

        static native int snd_ctl_elem_id_sizeof();

        static native int snd_ctl_elem_info_sizeof();

        static native int snd_ctl_elem_value_sizeof();

        static native void snd_ctl_elem_id_set_interface(Pointer id, int kind);

        static native void snd_ctl_elem_id_set_name(Pointer id, String name);

        static native void snd_ctl_elem_info_set_id(Pointer info, Pointer id);

        static native int snd_ctl_elem_info(Pointer handle, Pointer info);

        static native int snd_ctl_elem_info_get_type(Pointer info);

        static native NativeLong snd_ctl_elem_info_get_min(Pointer info);

        static native NativeLong snd_ctl_elem_info_get_max(Pointer info);

        static native int snd_ctl_elem_info_get_items(Pointer info);

        static native void snd_ctl_elem_info_set_item(Pointer info, int item);

        static native String snd_ctl_elem_info_get_item_name(Pointer info);

        static native int snd_ctl_convert_from_dB(
                Pointer handle, Pointer id, NativeLong hundredths, long[] value, int rounding);

        static native int snd_ctl_ascii_value_parse(Pointer handle, Pointer value, Pointer info, String text);

        static native int snd_ctl_elem_write(Pointer handle, Pointer value);
    }

    private final Pointer handle;
    private final Pointer id;
    private final Pointer info;
    private final Pointer value;

    /** Like every failure here, its message is a cause, to be put into a sentence. */
    AlsaControls(CardName card) throws AudioException {
        SharedLibrary.bind(C.class, "libasound.so.2", "libasound2");
        long[] opened = new long[1];
        check(C.snd_ctl_open(opened, card.equals(CardName.DEFAULT) ? "default" : "hw:" + card.card(), 0));
        handle = new Pointer(opened[0]);
        // Not JNA's Memory, whose cleaner is a thread that comes and goes.
        id = new Pointer(Native.malloc(C.snd_ctl_elem_id_sizeof()));
        info = new Pointer(Native.malloc(C.snd_ctl_elem_info_sizeof()));
        value = new Pointer(Native.malloc(C.snd_ctl_elem_value_sizeof()));
    }

    /** Sets all its channels. False if the card has no such control. */
    boolean set(Control control) throws AudioException {
        id.clear(C.snd_ctl_elem_id_sizeof());
        info.clear(C.snd_ctl_elem_info_sizeof());
        value.clear(C.snd_ctl_elem_value_sizeof());
        C.snd_ctl_elem_id_set_interface(id, IFACE_MIXER);
        C.snd_ctl_elem_id_set_name(id, control.name());
        C.snd_ctl_elem_info_set_id(info, id);
        if (C.snd_ctl_elem_info(handle, info) < 0) return false;
        // ALSA's parser takes what it does not understand for "off" or the minimum, so it is given only checked text.
        String text = control.value().toLowerCase(Locale.ROOT);
        String checked =
                switch (C.snd_ctl_elem_info_get_type(info)) {
                    case BOOLEAN -> flag(text);
                    case INTEGER -> level(text.replace(" ", ""));
                    case ENUMERATED -> choice(text);
                    default -> throw new AudioException("it is not a switch, a level or a choice");
                };
        check(C.snd_ctl_ascii_value_parse(handle, value, info, checked));
        check(C.snd_ctl_elem_write(handle, value));
        return true;
    }

    private static String flag(String text) throws AudioException {
        if (text.matches("on|off|0|1")) return text;
        throw new AudioException("it takes on or off");
    }

    private String level(String text) throws AudioException {
        long min = C.snd_ctl_elem_info_get_min(info).longValue();
        long max = C.snd_ctl_elem_info_get_max(info).longValue();
        if (text.matches("(100|\\d{1,2})%")) return text;
        if (text.matches("-?\\d{1,10}") && Long.parseLong(text) >= min && Long.parseLong(text) <= max) return text;
        if (text.matches("[-+]?\\d{1,3}(\\.\\d{1,2})?db")) {
            NativeLong hundredths = new NativeLong(Math.round(100 * Double.parseDouble(text.replace("db", ""))));
            long[] raw = new long[1];
            if (C.snd_ctl_convert_from_dB(handle, id, hundredths, raw, -1) >= 0) return String.valueOf((int) raw[0]);
        }
        throw new AudioException("it takes " + min + " to " + max + ", or a percentage");
    }

    private String choice(String text) throws AudioException {
        List<String> choices = new ArrayList<>();
        for (int item = 0; item < C.snd_ctl_elem_info_get_items(info); item++) {
            C.snd_ctl_elem_info_set_item(info, item);
            check(C.snd_ctl_elem_info(handle, info));
            String name = C.snd_ctl_elem_info_get_item_name(info);
            if (name.equalsIgnoreCase(text)) return name;
            choices.add("'" + name + "'");
        }
        throw new AudioException("it takes one of " + String.join(", ", choices));
    }

    private static void check(int result) throws AudioException {
        if (result < 0) throw new AudioException(C.snd_strerror(result));
    }

    @Override
    public void close() {
        for (Pointer struct : List.of(id, info, value)) Native.free(Pointer.nativeValue(struct));
        C.snd_ctl_close(handle);
    }
}
