package io.talkaround.firmware.prompts;

import io.talkaround.audio.playout.Prompt;
import java.util.List;

/** A prompt before it has a sound. Each phrase is synthesised and kept by itself; with none, it withdraws its topic. */
record Line(String topic, Prompt.Rank rank, List<String> phrases) {}
