# Shared by ./talkaround and ./verify, which set $checkout. Everything said here goes to standard error.

RUN_PACKAGES=(openjdk-17-jdk-headless maven libvo-amrwbenc0 libopencore-amrwb0 libspeexdsp1 libnettle8 espeak-ng iproute2)

fail() {
  echo "$*" >&2
  exit 1
}

# Elsewhere than on Debian the user installs the equivalents, and the product names what is missing.
install_missing() {
  command -v dpkg-query >/dev/null || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing Debian packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "There is no sudo here. As root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  # Kamailio's package would start a SIP server on every interface. RUNLEVEL holds it back where there is no systemd.
  if [[ " ${missing[*]} " == *" kamailio "* && -d /etc/systemd/system ]]; then
    echo "The tests start their own Kamailio, so its service is masked: 'systemctl unmask kamailio' undoes that." >&2
    "${as_root[@]}" ln -s /dev/null /etc/systemd/system/kamailio.service || true
  fi
  local apt=("${as_root[@]}" env RUNLEVEL=1 DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update </dev/null >&2 || echo "The package lists could not all be updated; trying with those at hand." >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2 ||
    fail "The packages could not be installed. Mend what apt-get reports above, then run this again."
}

# The checks are pinned to versions that run on Debian's JDK 17.
choose_java() {
  local home
  for home in /usr/lib/jvm/java-17-openjdk-*; do
    [[ -x $home/bin/javac ]] && export JAVA_HOME=$home
  done
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  command -v "$java" >/dev/null || fail "Java was not found. Install a JDK 17 and Maven 3.8, then run this again."
}

# Changes when a source file is added, removed or touched.
source_fingerprint() {
  (cd "$checkout" && find pom.xml ./*/pom.xml ./*/src/main board-configs -type f -printf '%p %s %T@\n' | sort | cksum)
}

build_is_current() {
  [[ -f $checkout/hil-tests/target/built && $(<"$checkout/hil-tests/target/built") == "$(source_fingerprint)" ]]
}

# Runs a clean Maven build with the given arguments and records what it was built from.
build() {
  local fingerprint
  fingerprint=$(source_fingerprint)
  (cd "$checkout" && mvn --batch-mode --no-transfer-progress clean package "$@" </dev/null) || return
  timeout 120 sh "$checkout/firmware/target/image/make-archive" "$checkout/firmware/target/radio.jsa" </dev/null ||
    echo "No class data archive could be made. Radios work, and start a little later." >&2
  echo "$fingerprint" >"$checkout/hil-tests/target/built"
}
