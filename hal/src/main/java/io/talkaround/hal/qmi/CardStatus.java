package io.talkaround.hal.qmi;

import io.talkaround.hal.modem.Card;

/** The first USIM in a UIM card status. {@code pinTries} is -1 if there is none. */
record CardStatus(Card card, int pinTries) {
    private static final int TLV = 0x10;
    private static final int CARDS_AT = 8;
    private static final int PRESENT = 1;
    private static final int ERROR = 2;
    private static final int NO_ATR = 3;
    private static final int POSSIBLY_REMOVED = 6;
    private static final int USIM = 2;

    static CardStatus of(QmiMessage status) {
        int cards = status.u8(TLV, CARDS_AT);
        Card without = cards < 0 ? Card.STARTING : Card.ABSENT;
        int at = CARDS_AT + 1;
        for (int card = 0; card < cards; card++) {
            if (status.u8(TLV, at) == PRESENT) without = Card.STARTING;
            // A slot with no switch learns that it is empty only when no card answers the reset.
            boolean isEmpty = status.u8(TLV, at + 4) == NO_ATR || status.u8(TLV, at + 4) == POSSIBLY_REMOVED;
            if (status.u8(TLV, at) == ERROR && !isEmpty && without == Card.ABSENT) without = Card.FAULTY;
            int applications = status.u8(TLV, at + 5);
            at += 6;
            for (int application = 0; application < applications; application++) {
                int pinsAt = at + 7 + status.u8(TLV, at + 6); // past the AID
                if (status.u8(TLV, at) == USIM) {
                    return new CardStatus(stateOf(status.u8(TLV, at + 1)), status.u8(TLV, pinsAt + 2));
                }
                at = pinsAt + 7;
            }
        }
        return new CardStatus(without, -1);
    }

    private static Card stateOf(int applicationState) {
        return switch (applicationState) {
            case 2 -> Card.NEEDS_PIN;
            case 3, 5 -> Card.BLOCKED;
            case 6 -> Card.FAULTY;
            case 7 -> Card.READY;
            default -> Card.STARTING;
        };
    }
}
