# Shared by ./talkaround and ./verify, which set $checkout. Everything said here goes to standard error.

RUN_PACKAGES=(maven libvo-amrwbenc0 libopencore-amrwb0 libspeexdsp1 'libnettle8t64|libnettle8' 'libasound2t64|libasound2'
  espeak-ng flite iproute2)
# The pinned checks run on these: Debian 12 has the first, and Debian 13 the second.
CHECKED_JDKS='openjdk-17-jdk-headless|openjdk-21-jdk-headless'

fail() {
  echo "$*" >&2
  exit 1
}

# Of each argument "a|b", prints the first package that apt can install, or else the last, for apt to complain of.
first_on_offer() {
  local choice package chosen=()
  for choice in "$@"; do
    for package in ${choice//|/ }; do
      [[ $(LC_ALL=C apt-cache policy "$package") == *'Candidate: '[0-9]* ]] && break
    done
    chosen+=("$package")
  done
  echo "${chosen[*]}"
}

# An argument "a|b" is met by either package.
# Elsewhere than on Debian the user installs the equivalents, and the product names what is missing.
install_missing() {
  command -v dpkg-query >/dev/null || return 0
  local installed choice package missing=() as_root=()
  installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n' ${*//|/ } 2>/dev/null || true)
  for choice in "$@"; do
    for package in ${choice//|/ }; do
      [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] && continue 2
    done
    missing+=("$choice")
  done
  ((${#missing[@]})) || return 0
  echo "Installing Debian packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "There is no sudo here. As root, run: apt-get install $(first_on_offer "${missing[@]}")"
    as_root=(sudo)
  fi
  # Kamailio's package would start a SIP server on every interface. RUNLEVEL holds it back where there is no systemd.
  if [[ " ${missing[*]} " == *" kamailio "* && -d /etc/systemd/system ]]; then
    echo "The tests start their own Kamailio, so its service is masked: 'systemctl unmask kamailio' undoes that." >&2
    "${as_root[@]}" ln -s /dev/null /etc/systemd/system/kamailio.service || true
  fi
  local apt=("${as_root[@]}" env RUNLEVEL=1 DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update </dev/null >&2 || echo "The package lists could not all be updated; trying with those at hand." >&2
  "${apt[@]}" install -y --no-install-recommends $(first_on_offer "${missing[@]}") </dev/null >&2 ||
    fail "The packages could not be installed. Mend what apt-get reports above, then run this again."
}

# Prints the home of Debian's JDK of the first of these versions that is installed.
debian_jdk() {
  local version home
  for version in "$@"; do
    for home in /usr/lib/jvm/java-$version-openjdk-*; do
      [[ -x $home/bin/javac ]] && echo "$home" && return
    done
  done
  return 1
}

# Sets $java: that of JAVA_HOME, or else Debian's oldest that will do, or else the one on the PATH.
choose_java() {
  [[ -n ${JAVA_HOME-} ]] || JAVA_HOME=$(debian_jdk 17 '[2-9][0-9]') || unset JAVA_HOME
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  if [[ -z ${JAVA_HOME-} ]]; then
    command -v java >/dev/null || fail "Java was not found. Install a JDK of 17 or later and Maven 3.8, then run this again."
    return
  fi
  export JAVA_HOME
  [[ -x $java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Point it at a JDK of 17 or later, or unset it."
  ! grep -qsE '^JAVA_VERSION="(1[0-6]?|9)[."]' "$JAVA_HOME/release" ||
    fail "JAVA_HOME is $JAVA_HOME, which is older than Java 17. Point it at a later JDK, or unset it."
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
