package io.talkaround.firmware.mmi;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code --mmi stdio}. The end of input stops the radio. */
public final class StdioFront implements Front {
    private final FileChannel out = new FileOutputStream(FileDescriptor.out).getChannel();
    private volatile boolean closed;
    private volatile @Nullable Operator client;

    @Override
    public String name() {
        return "mmi";
    }

    @Override
    public void serve(Supplier<Operator> operators) {
        Operator operator = operators.get();
        client = operator;
        if (closed) operator.leave();
        CommandLines lines = new CommandLines(operator);
        byte[] bytes = new byte[CommandLines.MAX_LINE_BYTES];
        try {
            for (int count = System.in.read(bytes); count >= 0; count = System.in.read(bytes)) lines.add(bytes, count);
            lines.endLine();
        } catch (IOException trouble) {
            operator.refuse("Standard input cannot be read: " + trouble.getMessage() + ".");
        }
        operator.obey(new MmiCommand(Verb.QUIT));
    }

    @Override
    public void show(MmiEvent event, ByteBuffer json) {
        try {
            while (!closed && json.hasRemaining()) out.write(json);
        } catch (IOException nobodyReads) {
            closed = true; // A radio whose display has gone is still a radio.
            Operator operator = client;
            if (operator != null) operator.leave();
        }
    }

    @Override
    public void close() {}
}
