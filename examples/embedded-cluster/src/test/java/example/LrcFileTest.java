package example;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import io.hadooplrc.hdfs.LrcPlugin;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class LrcFileTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void fileOutlivesThreeDataNodes() throws Exception {
    Configuration conf = new HdfsConfiguration();
    conf.set("dfs.namenode.plugins", LrcPlugin.class.getName());
    conf.set("dfs.datanode.plugins", LrcPlugin.class.getName());
    // The policy needs all ten nodes, so none may be passed over as busy.
    conf.setBoolean("dfs.namenode.redundancy.considerLoad", false);

    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, folder.getRoot()).numDataNodes(10).build()) {
      DistributedFileSystem fs = cluster.getFileSystem();
      ErasureCodingPolicy policy = new ErasureCodingPolicy(new ECSchema("lrc", 6, 4), 64 * 1024);
      fs.addErasureCodingPolicies(new ErasureCodingPolicy[] {policy});
      fs.enableErasureCodingPolicy(policy.getName());
      fs.setErasureCodingPolicy(new Path("/"), policy.getName());

      Path file = new Path("/file");
      byte[] content = new byte[1_000_000];
      new Random(1).nextBytes(content);
      try (OutputStream out = fs.create(file)) {
        out.write(content);
      }
      for (int stopped = 0; stopped < 3; stopped++) {
        cluster.stopDataNode(0);
      }

      assertEquals("LRC-6-4-64k", fs.getErasureCodingPolicy(file).getName());
      try (InputStream in = fs.open(file)) {
        assertArrayEquals(content, in.readAllBytes());
      }
    }
  }
}
