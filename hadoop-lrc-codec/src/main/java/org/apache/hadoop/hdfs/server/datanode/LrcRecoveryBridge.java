package org.apache.hadoop.hdfs.server.datanode;

import io.hadooplrc.Internal;
import org.apache.hadoop.hdfs.server.protocol.ReplicaRecoveryInfo;

/** Opens the package-private records of block recovery to hadoop-lrc. */
@Internal
public final class LrcRecoveryBridge {
  private LrcRecoveryBridge() {}

  public static ReplicaRecoveryInfo replica(Object blockRecord) {
    return ((BlockRecoveryWorker.BlockRecord) blockRecord).getReplicaRecoveryInfo();
  }
}
