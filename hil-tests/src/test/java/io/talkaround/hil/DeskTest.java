package io.talkaround.hil;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a desk of its own. */
public abstract class DeskTest {
    protected Desk desk;

    @BeforeEach
    void layOutDesk(@TempDir Path folder) {
        desk = new Desk(folder);
    }

    @AfterEach
    void clearDesk() {
        desk.close();
    }
}
