# shellcheck shell=sh
# Fetches the programs that CI runs, and makes the scratch folder $work. Source it at the
# project's root. The programs go to a temporary folder, or to HADOOP_LRC_TOOLS for the next run.

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tools=${HADOOP_LRC_TOOLS:-$work/tools}
mkdir -p "$tools"

# Usage: install_missing DEBIAN_PACKAGE...
install_missing() {
  installed=$(dpkg-query -W -f '${Status}\n' "$@" 2>/dev/null | grep -c 'ok installed' || true)
  [ "$installed" -lt $# ] || return 0
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Usage: conda_forge FOLDER PACKAGE=VERSION
conda_forge() {
  [ ! -f "$tools/$1/fetched" ] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "Cannot get $2 from conda-forge: install micromamba." >&2
    exit 1
  fi
  rm -rf "${tools:?}/$1"
  micromamba create -q -y -p "$tools/$1" -c conda-forge --no-deps "$2" >&2
  touch "$tools/$1/fetched"
}

# Usage: debian_package COMMAND PACKAGE
# It is unpacked and not installed, so that no service starts.
debian_package() {
  PATH=$tools/$2/usr/bin:$PATH
  if ! command -v "$1" >/dev/null; then
    [ "$(id -u)" != 0 ] || apt-get update -qq
    (cd "$work" && apt-get download -qq "$2" && dpkg -x "$2"_*.deb "$tools/$2")
  fi
}

# Usage: npm_package FOLDER PACKAGE@VERSION
npm_package() {
  [ ! -f "$tools/$1/fetched" ] || return 0
  command -v npm >/dev/null || install_missing npm
  npm install --prefix "$tools/$1" --ignore-scripts --no-audit --no-fund --loglevel error "$2"
  touch "$tools/$1/fetched"
}

# Usage: spark_home VERSION
spark_home() {
  conda_forge "spark$1" "pyspark=$1"
  dirname "$(find "$tools/spark$1" -type d -path '*/pyspark/jars')"
}

# Usage: java_home VERSION
java_home() {
  conda_forge "java$1" "openjdk=$1"
  dirname "$(dirname "$(readlink -f "$tools/java$1/bin/java")")"
}

# Our earlier releases and their commits. The tests' class Release lists the same.
releases='0.1.0:efe7d63 0.2.0:57f187a'

# Builds each from the project's history, in $tools/VERSION. Tests get $tools as releases.home.
build_releases() {
  for release in $releases; do
    home=$tools/${release%:*}
    [ ! -f "$home/fetched" ] || continue
    mkdir -p "$home"
    git archive -o "$work/release.tar" "${release#*:}"
    tar -xf "$work/release.tar" -C "$home"
    (cd "$home" && mvn -B -q -Dquick -Dmaven.test.skip -pl hadoop-lrc-codec -am package)
    touch "$home/fetched"
  done
}

# Usage: maven_jar GROUP:ARTIFACT:VERSION[:jar:CLASSIFIER]
# Copies it to $tools/ARTIFACT.jar.
maven_jar() {
  mvn -B -q -N dependency:copy -Dartifact="$1" -DoutputDirectory="$tools" \
    -Dmdep.stripVersion -Dmdep.stripClassifier -Dmdep.overWriteReleases
}

# Usage: hadoop_class_paths RELEASE...
# Writes each one's class path to $tools/hadoop/RELEASE/classpath, in one run of Maven.
hadoop_class_paths() {
  modules=
  for release; do
    [ ! -s "$tools/hadoop/$release/classpath" ] || continue
    modules="$modules<module>$release</module>"
    write_pom "$tools/hadoop/$release" "$release" "$(dependencies \
      org.apache.hadoop hadoop-common "$release" \
      org.apache.hadoop hadoop-hdfs-client "$release" \
      org.apache.hadoop hadoop-hdfs "$release")"
  done
  [ -n "$modules" ] || return 0
  write_pom "$tools/hadoop" all "<modules>$modules</modules>"
  resolve_class_paths "$tools/hadoop"
}

# Usage: hbase_class_path VERSION
# Prints the file that holds the class path of HBase's servers, with HBase's own Hadoop.
hbase_class_path() {
  if [ ! -s "$tools/hbase$1/classpath" ]; then
    write_pom "$tools/hbase$1" hbase "$(dependencies \
      org.apache.hbase hbase-server "$1-hadoop3" \
      org.slf4j slf4j-reload4j 1.7.36)"
    resolve_class_paths "$tools/hbase$1" >&2
  fi
  echo "$tools/hbase$1/classpath"
}

# Usage: resolve_class_paths FOLDER
resolve_class_paths() {
  mvn -B -q -f "$1/pom.xml" -Dmdep.outputFile=classpath \
    org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath
}

# Usage: dependencies GROUP ARTIFACT VERSION...
dependencies() {
  echo '<dependencies>'
  printf '<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>' "$@"
  echo '</dependencies>'
}

# Usage: write_pom FOLDER NAME CONTENT
write_pom() {
  mkdir -p "$1"
  echo "<project><modelVersion>4.0.0</modelVersion><groupId>scratch</groupId><version>1</version>
    <artifactId>scratch-$2</artifactId><packaging>pom</packaging>$3</project>" >"$1/pom.xml"
}

# Usage: integration_tests NAMES FLAG...
# Each class gets a JVM of its own, because Kerberos cannot be switched off again.
integration_tests() {
  names=$1
  shift
  mvn -B -Dquick -DskipUnitTests -pl integration-tests -am -DreuseForks=false -Dpatience=300 \
    -Dit.test="$names" "$@" verify
}
