package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestDFSStripedOutputStream;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcOutputStreamTest extends TestDFSStripedOutputStream {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
