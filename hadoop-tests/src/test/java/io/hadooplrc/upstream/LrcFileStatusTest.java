package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestFileStatusWithDefaultECPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcFileStatusTest extends TestFileStatusWithDefaultECPolicy {
  // This test starts its cluster before it asks for the policy.
  private final ErasureCodingPolicy policy = BuiltInLrc.POLICY;

  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return policy;
  }
}
