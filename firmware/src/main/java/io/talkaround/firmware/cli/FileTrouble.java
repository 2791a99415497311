package io.talkaround.firmware.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The cause of a file error in words; the JDK often gives only the path. */
public final class FileTrouble {
    private FileTrouble() {}

    public static String cause(IOException trouble) {
        if (trouble instanceof NoSuchFileException) return "no such file or directory";
        if (trouble instanceof AccessDeniedException) return "permission denied";
        if (trouble instanceof FileAlreadyExistsException) return "a file of that name is in the way";
        if (trouble instanceof FileSystemException file && file.getReason() != null) return file.getReason();
        return String.valueOf(trouble.getMessage());
    }
}
