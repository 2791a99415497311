package io.talkaround.hil.ssue;

/** The UDP ports of one party, or of the group. */
public record Ports(int speech, int floor) {
    public static final Ports GROUP = new Ports(20_000, 20_002);

    /** In a private call, and the scripted server's too. They differ from the device's, so that it has to read the SDP. */
    public static final Ports SS_UE1 = new Ports(20_010, 20_012);

    /** In a private call off-network. */
    public static final Ports DEVICE = new Ports(20_020, 20_022);

    /** TS 24.379 10.2.1.1.1. */
    private static final int MONP = 8809;

    private static final int HTTPS = 20_016;

    public int of(Channel channel) {
        return switch (channel) {
            case CALL_CONTROL -> MONP;
            case FLOOR_CONTROL -> floor;
            case SPEECH -> speech;
            case HTTPS -> HTTPS;
        };
    }
}
