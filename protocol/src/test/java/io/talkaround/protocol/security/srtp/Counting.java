package io.talkaround.protocol.security.srtp;

final class Counting implements IndexLedger {
    int used;

    Counting(int first) {
        used = first - 1;
    }

    @Override
    public int fresh() {
        return ++used;
    }

    @Override
    public void onUsed(int number) {
        used = Math.max(used, number);
    }
}
