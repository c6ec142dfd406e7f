package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestDFSStripedOutputStreamWithFailure;
import org.apache.hadoop.io.erasurecode.ECSchema;

public class LrcWriteFailureTest extends TestDFSStripedOutputStreamWithFailure {
  @Override
  public ECSchema getEcSchema() {
    return BuiltInLrc.POLICY.getSchema();
  }
}
