package io.hadooplrc.cli;

import io.hadooplrc.catalog.Catalog;
import io.hadooplrc.catalog.Policy;
import io.hadooplrc.hdfs.LrcPolicies;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.AddErasureCodingPolicyResponse;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.GenericOptionsParser;

/** A connection to one HDFS nameservice, and the path in it that the user named. */
final class Cluster implements Closeable {
  final Configuration conf;
  final DistributedFileSystem fs;
  final String path;

  private Cluster(Configuration conf, DistributedFileSystem fs, String path) {
    this.conf = conf;
    this.fs = fs;
    this.path = path;
  }

  static Cluster connect(List<String> hadoopOptions, String typedPath) throws IOException {
    try {
      Configuration conf =
          new GenericOptionsParser(new HdfsConfiguration(), hadoopOptions.toArray(new String[0]))
              .getConfiguration();
      UserGroupInformation.setConfiguration(conf);
      Path path = locate(new Path(typedPath), conf);
      URI uri = path.toUri().getScheme() == null ? FileSystem.getDefaultUri(conf) : path.toUri();
      FileSystem fs = FileSystem.newInstance(uri, conf);
      if (!(fs instanceof DistributedFileSystem)) {
        fs.close();
        throw CommandException.usage(
            fs.getUri() + " is not HDFS. Name the cluster with -fs hdfs://NAMESERVICE.");
      }
      return new Cluster(
          conf, (DistributedFileSystem) fs, fs.makeQualified(path).toUri().getPath());
    } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
      throw CommandException.usage("Check the path and the cluster's address: " + Text.reason(e));
    }
  }

  /** Follows a ViewFs mount point to its cluster. */
  private static Path locate(Path path, Configuration conf) throws IOException {
    String scheme = path.toUri().getScheme();
    boolean mounted =
        "viewfs".equals(scheme != null ? scheme : FileSystem.getDefaultUri(conf).getScheme());
    return mounted ? path.getFileSystem(conf).resolvePath(path) : path;
  }

  /** The enabled policies of the codec lrc, whether or not this release has their codes. */
  List<ErasureCodingPolicy> enabledPolicies() throws IOException {
    List<ErasureCodingPolicy> enabled = new ArrayList<>();
    for (ErasureCodingPolicyInfo info : fs.getAllErasureCodingPolicies()) {
      if (info.isEnabled() && LrcPolicies.namesOurCodec(info.getPolicy())) {
        enabled.add(info.getPolicy());
      }
    }
    return enabled;
  }

  boolean isEnabled(String policyName) throws IOException {
    return enabledPolicies().stream().anyMatch(policy -> policy.getName().equals(policyName));
  }

  /** The policies of {@link #enabledPolicies} that this release has codes for, each once. */
  static List<Policy> codesOf(List<ErasureCodingPolicy> policies) {
    List<Policy> codes = new ArrayList<>();
    for (ErasureCodingPolicy policy : policies) {
      Catalog.find(policy.getNumDataUnits(), policy.getNumParityUnits())
          .filter(code -> !codes.contains(code))
          .ifPresent(codes::add);
    }
    return codes;
  }

  /** Adding a policy that HDFS has already changes nothing. */
  void addAndEnable(Policy policy, int cellSize) throws IOException {
    ECSchema schema = new ECSchema("lrc", policy.dataBlocks(), policy.parityBlocks());
    ErasureCodingPolicy[] wanted = {new ErasureCodingPolicy(schema, cellSize)};
    AddErasureCodingPolicyResponse added = fs.addErasureCodingPolicies(wanted)[0];
    if (!added.isSucceed()) {
      throw CommandException.failure(
          "The NameNode refused " + wanted[0].getName() + ": " + added.getErrorMsg());
    }
    fs.enableErasureCodingPolicy(added.getPolicy().getName());
  }

  @Override
  public void close() throws IOException {
    fs.close();
  }
}
