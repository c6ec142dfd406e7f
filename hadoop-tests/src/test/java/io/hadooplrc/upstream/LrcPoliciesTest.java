package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestErasureCodingPolicies;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcPoliciesTest extends TestErasureCodingPolicies {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
