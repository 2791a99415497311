package io.talkaround.hil.sim;

import java.util.Arrays;

/** Who is hidden from whom, and which packets are lost. Each direction between two radios has its own luck. */
final class Propagation {
    private final Dice dice;
    private final double loss, lossAfterLoss, lossAfterArrival;
    private final boolean[][] hidden;
    /** The chance that the next packet from one radio to another is lost. */
    private final double[][] nextLoss;

    private double mostHidden;

    Propagation(Scenario scenario, Dice dice) {
        this.dice = dice;
        int radios = scenario.radios();
        // Gilbert's model. Runs are never shorter than independent losses would make them.
        loss = scenario.loss();
        lossAfterLoss = Math.max(loss, 1 - 1 / scenario.link().lossRun());
        lossAfterArrival = lossAfterLoss == loss ? loss : loss * (1 - lossAfterLoss) / (1 - loss);
        nextLoss = new double[radios + 1][lossAfterLoss == loss ? 0 : radios + 1];
        for (double[] row : nextLoss) Arrays.fill(row, loss);

        // Radio 1 hears everybody, so that the group is in one piece.
        hidden = new boolean[radios + 1][radios + 1];
        int[] hiddenFrom = new int[radios + 1];
        for (int one = 2; one <= radios; one++) {
            for (int other = one + 1; other <= radios; other++) {
                if (!dice.chance(scenario.link().hidden())) continue;
                hidden[one][other] = hidden[other][one] = true;
                mostHidden = Math.max(mostHidden, Math.max(++hiddenFrom[one], ++hiddenFrom[other]) / (radios - 1.0));
            }
        }
    }

    boolean hides(int one, int other) {
        return hidden[one][other];
    }

    boolean loses(int from, int to) {
        if (lossAfterLoss == loss) return dice.chance(loss);
        boolean lost = dice.chance(nextLoss[from][to]);
        nextLoss[from][to] = lost ? lossAfterLoss : lossAfterArrival;
        return lost;
    }

    /** The chance that the worst placed radio, having missed one packet, misses the next from any other radio too. */
    double worstChanceToMiss() {
        return mostHidden == 0 ? lossAfterLoss : 1 - (1 - lossAfterLoss) * (1 - mostHidden);
    }
}
