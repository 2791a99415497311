package io.talkaround.firmware.wifi;

import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.board.WifiSettings;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.firmware.toml.Setting;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround link}. */
@Command(
        name = "link",
        description = "Join or leave the Wi-Fi network that radios form with no access point. It needs root.",
        subcommands = {LinkCommand.Up.class, LinkCommand.Down.class})
public final class LinkCommand implements Subcommand {
    @Command(
            name = "up",
            description = "Join the network, or start it. The adapter leaves any other.",
            sortOptions = false)
    static final class Up implements Callable<Integer> {
        @Option(
                names = "--board",
                paramLabel = "NAME|FILE",
                description = "Take the settings from this board's [link] table. The other options outrank it.")
        private @Nullable String board;

        @Option(names = "--wifi", paramLabel = "ad-hoc|mesh", description = "Default: ad-hoc.")
        private @Nullable String wifi;

        @Option(names = "--country", paramLabel = "CODE", description = "Where you are. Default: the system's.")
        private @Nullable String country;

        @Option(names = "--name", paramLabel = "NAME", description = "The network's name. Default: talkaround.")
        private @Nullable String name;

        @Option(names = "--channel", paramLabel = "N", description = "Default: 1.")
        private @Nullable Integer channel;

        @Option(names = "--adapter", paramLabel = "INTERFACE", description = "Default: the first with that mode.")
        private @Nullable String adapter;

        @Override
        public Integer call() throws Failure {
            Optional<WifiSettings> filed = board == null ? Optional.empty() : Board.readWifi(board);
            if (board != null && filed.isEmpty() && wifi == null) {
                System.out.println("The board file has no wifi under [link], so Wi-Fi is left to the system.");
                return 0;
            }
            WifiSettings usual = filed.orElse(new WifiSettings(
                    WifiSettings.Mode.AD_HOC, null, WifiSettings.DEFAULT_NAME, WifiSettings.DEFAULT_CHANNEL, null));
            WifiSettings wanted = new WifiSettings(
                    given("--wifi", wifi, Up::mode).orElse(usual.mode()),
                    given("--country", country, WifiSettings::country).orElse(usual.country()),
                    given("--name", name, WifiSettings::name).orElse(usual.name()),
                    given("--channel", channel, WifiSettings::channel).orElse(usual.channel()),
                    given("--adapter", adapter, WifiSettings::adapter).orElse(usual.adapter()));
            OwnNetwork network = new OwnNetwork(wanted, Machine.THIS);
            network.join();
            System.out.println(network.adapter.name() + " is in " + wanted.describe() + ", as "
                    + OwnNetwork.addressOf(network.adapter.mac()) + " on " + OwnNetwork.INTERFACE
                    + ". The network is open to anyone in range.");
            return 0;
        }

        private static WifiSettings.Mode mode(String text) {
            for (WifiSettings.Mode mode : WifiSettings.Mode.values()) {
                if (Setting.wordFor(mode).equalsIgnoreCase(text)) return mode;
            }
            throw new IllegalArgumentException("is unknown. Use ad-hoc or mesh.");
        }

        private static <T, R> Optional<R> given(String option, @Nullable T value, Function<T, R> parser)
                throws Failure {
            try {
                return Optional.ofNullable(value).map(parser);
            } catch (IllegalArgumentException refusal) {
                throw Failure.badInput(option + " '" + value + "' " + refusal.getMessage());
            }
        }
    }

    @Command(name = "down", description = "Leave the network, and give the adapter back to the system.")
    static final class Down implements Callable<Integer> {
        @Override
        public Integer call() throws Failure {
            OwnNetwork.leave(Machine.THIS);
            return 0;
        }
    }
}
