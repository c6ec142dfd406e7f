package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestErasureCodingPolicyWithSnapshot;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcSnapshotTest extends TestErasureCodingPolicyWithSnapshot {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
