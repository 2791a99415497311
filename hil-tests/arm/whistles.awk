# Reads 16 kHz samples, 10 ms to a line, and fails unless both whistles and the words between them are there.
# Each line is judged alone, so gaps do no harm; silence, noise, the radio's tones or a wrong rate give no whistle.
function share_at(hz,    i, turn, re, im) {
  turn = 8 * atan2(1, 1) * hz / 16000
  for (i = 1; i <= NF; i++) {
    re += $i * cos(turn * i)
    im += $i * sin(turn * i)
  }
  return 2 * (re * re + im * im) / NF / energy
}

{
  energy = 0
  for (i = 1; i <= NF; i++) energy += $i * $i
  if (energy < NF * 100 * 100) next
  if (share_at(low_hz) > 0.6) low += 10
  else if (share_at(high_hz) > 0.6) high += 10
  else words += 10
}

END {
  heard = low >= 150 && high >= 150 && words >= 500
  printf "%s: %s holds %d ms of the low whistle, %d ms of the high one and %d ms of other sound\n",
    heard ? "ok" : "FAILED", name, low, high, words
  exit !heard
}
