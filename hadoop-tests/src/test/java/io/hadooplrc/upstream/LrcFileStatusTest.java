package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestFileStatusWithDefaultECPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcFileStatusTest extends TestFileStatusWithDefaultECPolicy {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
