package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestSafeModeWithStripedFile;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcSafeModeTest extends TestSafeModeWithStripedFile {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
