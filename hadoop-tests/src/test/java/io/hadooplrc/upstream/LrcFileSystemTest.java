package io.hadooplrc.upstream;

import org.apache.hadoop.hdfs.TestDistributedFileSystemWithECFile;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

public class LrcFileSystemTest extends TestDistributedFileSystemWithECFile {
  @Override
  public ErasureCodingPolicy getEcPolicy() {
    return BuiltInLrc.POLICY;
  }
}
