# shellcheck shell=bash
# A Hadoop shell profile: copy it to $HADOOP_CONF_DIR/shellprofile.d/. It adds `hdfs lrc`, and gives
# hadoop-lrc.jar to every Hadoop command. docs/reference/settings.md explains HADOOP_LRC_JAR and HADOOP_LRC_AGENT.

hadoop_add_profile hadooplrc

if [[ "${HADOOP_SHELL_EXECNAME:-}" = hdfs ]]; then
  hadoop_add_subcommand lrc admin "plan, check, enable, verify and convert to locally repairable codes"
fi

function hdfs_subcommand_lrc {
  # shellcheck disable=SC2034 # Hadoop's launcher reads it.
  HADOOP_CLASSNAME=io.hadooplrc.cli.Main
}

function _hadooplrc_jar {
  local libraries="${HADOOP_COMMON_HOME:-${HADOOP_HOME}}/${HADOOP_COMMON_LIB_JARS_DIR:-share/hadoop/common/lib}"
  printf '%s' "${HADOOP_LRC_JAR:-${libraries}/hadoop-lrc.jar}"
}

function _hadooplrc_hadoop_classpath {
  local jar
  jar=$(_hadooplrc_jar)
  if [[ -f "${jar}" ]]; then
    hadoop_add_classpath "${jar}"
  else
    echo "WARNING: hadoop-lrc.jar is not at ${jar}. Copy it there, or set HADOOP_LRC_JAR in hadoop-env.sh." >&2
  fi
}

function _hadooplrc_wants_agent {
  local value="${HADOOP_LRC_AGENT:-}"
  case "${value//[[:space:]]/}" in
    '' | [Tt][Rr][Uu][Ee] | [Yy] | [Yy][Ee][Ss] | [Oo][Nn] | 1) return 0 ;;
    [Ff][Aa][Ll][Ss][Ee] | [Nn] | [Nn][Oo] | [Oo][Ff][Ff] | 0) return 1 ;;
  esac
  echo "WARNING: HADOOP_LRC_AGENT is '${value}', which is read as true. Set it to true or false." >&2
}

# The agent hooks a daemon before it serves its first request, and works where a JVM cannot attach to
# itself. Hadoop splits HADOOP_OPTS at spaces, so a path with one has to do without.
function _hadooplrc_hadoop_finalize {
  local jar
  jar=$(_hadooplrc_jar)
  if _hadooplrc_wants_agent && [[ -f "${jar}" && "${jar}" != *[[:space:]=]* ]]; then
    hadoop_add_param HADOOP_OPTS 'javaagent:[^ ]*hadoop-lrc' "-javaagent:${jar}"
  fi
}
