package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestDFSStripedInputStream;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcInputStreamTest extends TestDFSStripedInputStream {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
