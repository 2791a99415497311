package io.talkaround.audio;

import com.sun.jna.Native;
import java.util.HashSet;
import java.util.Set;

/** Binds native methods by JNA direct mapping, whose calls allocate nothing. */
public final class SharedLibrary {
    private static final Set<Class<?>> BOUND = new HashSet<>();

    private SharedLibrary() {}

    public static synchronized void bind(Class<?> natives, String soname, String debianPackage) throws AudioException {
        if (BOUND.contains(natives)) return;
        try {
            Native.getNativeSize(int.class); // Loads JNA's own library, whose failure has another mend.
        } catch (LinkageError e) {
            throw new AudioException(
                    "JNA could not unpack and load its native library. Give it a folder that is writable and allows"
                            + " programs to run, with the Java option -Djna.tmpdir=FOLDER.",
                    e);
        }
        try {
            Native.register(natives, soname);
        } catch (LinkageError e) {
            throw new AudioException(
                    "The library " + soname + " could not be loaded. Install the Debian package " + debianPackage + ".",
                    e);
        }
        BOUND.add(natives);
    }
}
