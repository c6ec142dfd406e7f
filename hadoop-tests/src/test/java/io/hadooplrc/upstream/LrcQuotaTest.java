package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.server.namenode.TestQuotaWithStripedBlocks;

public class LrcQuotaTest extends TestQuotaWithStripedBlocks {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
