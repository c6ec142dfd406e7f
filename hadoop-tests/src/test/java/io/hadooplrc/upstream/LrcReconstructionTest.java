package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestReconstructStripedFile;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcReconstructionTest extends TestReconstructStripedFile {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
