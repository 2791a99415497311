package io.talkaround.firmware.board;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The keys of {@code [link]} that describe the radios' own Wi-Fi network.
 *
 * @param country null to keep the system's
 * @param adapter null for the first that has the mode
 */
public record WifiSettings(
        Mode mode,
        @Nullable String country,
        String name,
        int channel,
        @Nullable String adapter) {
    public static final String DEFAULT_NAME = "talkaround";
    public static final int DEFAULT_CHANNEL = 1;

    /** The other channels of the 5 GHz band are shared with radar, for which a radio would have to listen first. */
    private static final List<Integer> CHANNELS_AT_5_GHZ = List.of(36, 40, 44, 48, 149, 153, 157, 161, 165);

    public enum Mode {
        AD_HOC,
        MESH
    }

    static Optional<WifiSettings> read(Table link) {
        Setting wifi = link.get("wifi"), country = link.get("country"), name = link.get("name");
        Setting channel = link.get("channel"), adapter = link.get("adapter");
        if (List.of(country, name, channel, adapter).stream().anyMatch(Setting::isGiven))
            wifi.required("wifi = \"ad-hoc\"");
        int number = channel.integer(1, 165).orElse(DEFAULT_CHANNEL);
        try {
            channel(number);
        } catch (IllegalArgumentException refusal) {
            channel.refuse(number + " " + refusal.getMessage());
        }
        String where = country.text(WifiSettings::country).orElse(null);
        String called = name.text(WifiSettings::name).orElse(DEFAULT_NAME);
        String device = adapter.text(WifiSettings::adapter).orElse(null);
        return wifi.oneOf(Mode.class).map(mode -> new WifiSettings(mode, where, called, number, device));
    }

    public static String country(String text) {
        String code = text.strip().toUpperCase(Locale.ROOT);
        if (Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA2).contains(code)) return code;
        throw new IllegalArgumentException(
                "is not a known country. Use its two letters in ISO 3166, such as \"DE\", \"GB\" or \"US\".");
    }

    public static String name(String text) {
        if (text.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,31}")) return text;
        throw new IllegalArgumentException(
                "is not a network's name. Use up to 32 letters, digits, dots and hyphens, such as \"engine-2\".");
    }

    public static int channel(int number) {
        if ((number >= 1 && number <= 13) || CHANNELS_AT_5_GHZ.contains(number)) return number;
        throw new IllegalArgumentException(
                "is not a channel that radios can use. Use 1 to 13, or one of " + CHANNELS_AT_5_GHZ + ".");
    }

    public static String adapter(String text) {
        if (text.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,14}")) return text;
        throw new IllegalArgumentException("is not an interface. Use one that 'iw dev' lists, such as \"wlan0\".");
    }

    public int megahertz() {
        return (channel <= 13 ? 2407 : 5000) + 5 * channel;
    }

    /** Also kept on the network's interface, to tell whether that was made from these settings. */
    public String describe() {
        return "the " + Setting.wordFor(mode) + " network " + name + " on channel " + channel;
    }
}
