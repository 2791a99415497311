# What "check" tries on each system. The working folder has the packages in first/, and a fresh clone in clone/.

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300)

ok() { "${@:2}" && echo "ok: $1" || fail "FAILED: $1"; }
# A file of zeros shrinks to almost nothing.
has_sound() { (($(gzip -c "$1" | wc -c) > 50000)); }
# The JVM's own warnings, its log's, and Maven's. The radio's log has neither form.
has_no_warning() { cat "$@" >all.log && ! grep -E 'WARNING|[Ww]arning:|\[(warning|error) *\]' all.log; }
# logged FILE COMMAND...: shows what it said only if it fails.
logged() { "${@:2}" &>"$1" || { cat "$1" >&2 && fail "FAILED: ${*:2}"; }; }

codeplug() { sed "s/ann@/$1@/; s/127.0.0.2/127.0.7.$2/" "$checkout/hil-tests/arm/guest/codeplug.toml" >"call/$1.toml"; }
after() { for _ in {1..300}; do grep -qs "\"$2\"" "$1.events" && return || sleep 0.2; done; }

# radio NAME HOST: takes its commands from standard input.
radio() {
  codeplug "$@"
  runuser -u talkaround -- talkaround run --codeplug "call/$1.toml" --mic said.wav --speaker "call/$1.wav" >"$1.events" 2>"$1.log"
}

check_clone() {
  logged clone.log clone/talkaround demo --out cloned
  ok "a clone makes a call" has_sound cloned/heard.wav
  ok "it builds and runs with no warning" has_no_warning clone.log
}

# The firmware in the slot has options from before Java 24, as one in the field may.
check_loader() {
  codeplug cat 4
  talkaround flash keygen --out key
  cp -r /usr/share/talkaround/firmware older
  sed -i '/native-access/d; s/,cds\*=off//' older/radio.jvm-options
  talkaround flash bundle --key key --version 1 --image older --codeplug call/cat.toml --out 1.bundle
  ok "it flashes" talkaround flash install 1.bundle --root radio --trust key.pub
  talkaround flash boot --root radio --port /dev/null --trial 1 &>loader.log &
  for _ in {1..60}; do [[ $(talkaround flash status --root radio) == *'1, good'* ]] && break || sleep 1; done
  kill $! && wait $!
  ok "the loader confirms that firmware" grep -q '1, good' <(talkaround flash status --root radio)
  ok "it does so with no warning" has_no_warning loader.log
}

check_packages() {
  logged apt.log "${apt[@]}" install ./first/talkaround_*.deb
  espeak-ng -w said.wav 'Engine two is on scene, and is pulling a line to the rear of the building.'
  install -d -o talkaround call
  after ann floor-idle | radio bob 3 &
  { after bob ready && after ann ready && echo 'ptt down' && after bob floor-taken && sleep 4 && echo 'ptt up' && after bob floor-idle; } | radio ann 2 ||
    fail "FAILED: a radio stopped. $(cat ann.log)"
  wait $! || fail "FAILED: a radio stopped. $(cat bob.log)"
  ok "the radio's package makes a call as the service's user" has_sound call/bob.wav
  ok "it does so with no warning" has_no_warning ann.log bob.log
  _JAVA_OPTIONS=-Xlog:class+load:file=classes.log logged run.log talkaround run --help
  ok "its class data archive loads" grep -q 'firmware.Main source: shared objects file' classes.log
  check_loader

  logged apt.log "${apt[@]}" install ./first/talkaround-bench_*.deb
  logged demo.log talkaround demo --out installed
  ok "the bench's package runs the demo" has_sound installed/heard.wav
  ok "it does so with no warning" has_no_warning demo.log
}

# An apt with lists and a package database of its own, as on a board where nothing is installed yet.
resolves_for() {
  local own=(apt-get -qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o APT::Sandbox::User=root
    -o "Dir::State::Lists=$PWD/$1/lists" -o "Dir::State::status=$PWD/$1/status" -o "Dir::Cache=$PWD/$1")
  mkdir -p "$1"/{lists,archives}/partial
  : >"$1/status"
  "${own[@]}" update --error-on=any && "${own[@]}" install --simulate --no-install-recommends ./first/*.deb >/dev/null
}

check_debian_13() {
  local architecture
  for architecture in arm64 armhf amd64; do ok "the dependencies resolve for $architecture" resolves_for $architecture; done
  JAVA_HOME=$(debian_jdk 25) check_clone
  check_packages
  ok "that was Java 25" grep -q '"25[."]' <(source /usr/share/talkaround/choose-java && choose_java && "$JAVA_HOME/bin/java" -version 2>&1)
  cp foreign.jsa /var/cache/talkaround-package/radio.jsa
  logged foreign.log radio dan 5 <<<quit
  ok "another JVM's class data archive causes no warning" has_no_warning dan.log
  logged apt.log "${apt[@]}" purge talkaround-bench talkaround
  ok "a purge leaves no program or unit" test -z "$(find /usr -name '*talkaround*')"
}
