import io.hadooplrc.kit.process.Answers;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hbase.HBaseConfiguration;
import org.apache.hadoop.hbase.LocalHBaseCluster;
import org.apache.hadoop.hbase.TableName;
import org.apache.hadoop.hbase.client.Admin;
import org.apache.hadoop.hbase.client.ColumnFamilyDescriptorBuilder;
import org.apache.hadoop.hbase.client.Connection;
import org.apache.hadoop.hbase.client.ConnectionFactory;
import org.apache.hadoop.hbase.client.Delete;
import org.apache.hadoop.hbase.client.Get;
import org.apache.hadoop.hbase.client.Put;
import org.apache.hadoop.hbase.client.Result;
import org.apache.hadoop.hbase.client.ResultScanner;
import org.apache.hadoop.hbase.client.Scan;
import org.apache.hadoop.hbase.client.Table;
import org.apache.hadoop.hbase.client.TableDescriptorBuilder;
import org.apache.hadoop.hbase.regionserver.HRegion;
import org.apache.hadoop.hbase.regionserver.HStore;
import org.apache.hadoop.hbase.util.Bytes;
import org.apache.hadoop.hbase.zookeeper.MiniZooKeeperCluster;

/**
 * HBase's master, region server and ZooKeeper in one JVM, and the client that HbaseCheck asks. Each
 * row's value follows from its number.
 */
public final class SmallHbase {
  private static final byte[] FAMILY = {'f'};
  private static final byte[] COLUMN = {'c'};

  private LocalHBaseCluster servers;
  private Connection connection;

  public static void main(String[] arguments) {
    SmallHbase hbase = new SmallHbase();
    Answers.serve(
        (request, words) ->
            request.equals("start") ? hbase.start(words) : hbase.answer(request, words));
  }

  /** Takes HBase's root in HDFS, a local folder, and a port for ZooKeeper. */
  private String start(String[] words) throws IOException, InterruptedException {
    Configuration conf = settings(words[0], words[1]);
    MiniZooKeeperCluster zooKeeper = new MiniZooKeeperCluster(conf);
    zooKeeper.addClientPort(Integer.parseInt(words[2]));
    conf.setInt("hbase.zookeeper.property.clientPort", zooKeeper.startup(new File("zookeeper")));
    servers = new LocalHBaseCluster(conf, 1, 1);
    servers.startup();
    connection = ConnectionFactory.createConnection(conf);
    return "done";
  }

  private static Configuration settings(String root, String folder) {
    Configuration conf = HBaseConfiguration.create();
    conf.set("hbase.rootdir", root);
    conf.set("hbase.tmp.dir", folder);
    conf.set("hbase.zookeeper.quorum", "127.0.0.1");
    conf.set("hbase.master.hostname", "localhost");
    conf.set("hbase.unsafe.regionserver.hostname", "localhost");
    conf.setBoolean("hbase.localcluster.assign.random.ports", true);
    for (String server : List.of("hbase.master", "hbase.regionserver")) {
      conf.set(server + ".ipc.address", "127.0.0.1");
      conf.setInt(server + ".info.port", -1);
    }
    // So that every read goes to HDFS.
    conf.setFloat("hfile.block.cache.size", 0);
    // No compaction runs but those that are asked for.
    conf.setInt("hbase.hstore.compaction.min", 10);
    // HBase's own files outlive any three nodes.
    conf.setInt("dfs.replication", 4);
    conf.setInt("dfs.client.datanode-restart.timeout", 1);
    return conf;
  }

  private Object answer(String request, String[] words) throws IOException {
    TableName name = TableName.valueOf(words[0]);
    try (Admin admin = connection.getAdmin();
        Table table = connection.getTable(name)) {
      switch (request) {
        case "create" ->
            admin.createTable(
                TableDescriptorBuilder.newBuilder(name)
                    .setColumnFamily(ColumnFamilyDescriptorBuilder.of(FAMILY))
                    .setErasureCodingPolicy(words[1])
                    .build());
        case "alter" ->
            admin.modifyTable(
                TableDescriptorBuilder.newBuilder(admin.getDescriptor(name))
                    .setErasureCodingPolicy(words[1])
                    .build());
        case "put" -> {
          put(table, Integer.parseInt(words[1]), Integer.parseInt(words[2]));
          admin.flush(name);
        }
        case "delete" -> {
          delete(table, Integer.parseInt(words[1]), Integer.parseInt(words[2]));
          admin.flush(name);
        }
        case "compact" -> compact(name);
        case "scan" -> {
          try (ResultScanner rows = table.getScanner(new Scan())) {
            return countAndSum(rows);
          }
        }
        case "get" -> {
          return countAndSum(get(table, Integer.parseInt(words[1]), Integer.parseInt(words[2])));
        }
        default -> throw new IllegalArgumentException(request);
      }
      return "done";
    }
  }

  private static void put(Table table, int from, int to) throws IOException {
    List<Put> rows = new ArrayList<>();
    for (int id = from; id < to; id++) {
      rows.add(new Put(Bytes.toBytes(id)).addColumn(FAMILY, COLUMN, valueOf(id)));
    }
    table.put(rows);
  }

  private static void delete(Table table, int to, int step) throws IOException {
    List<Delete> rows = new ArrayList<>();
    for (int id = 0; id < to; id += step) {
      rows.add(new Delete(Bytes.toBytes(id)));
    }
    table.delete(rows);
  }

  private static List<Result> get(Table table, int to, int step) throws IOException {
    List<Get> rows = new ArrayList<>();
    for (int id = 0; id < to; id += step) {
      rows.add(new Get(Bytes.toBytes(id)));
    }
    return Arrays.stream(table.get(rows)).filter(row -> !row.isEmpty()).toList();
  }

  /** In the server, since a client is told neither when a compaction ends nor that it failed. */
  private void compact(TableName name) throws IOException {
    for (HRegion region : servers.getRegionServer(0).getRegions(name)) {
      region.compact(/* majorCompaction= */ true);
      HStore store = region.getStore(FAMILY);
      store.closeAndArchiveCompactedFiles();
      if (store.getStorefilesCount() != 1) {
        throw new IOException(name + " was not compacted: " + store.getStorefiles());
      }
    }
  }

  private static String countAndSum(Iterable<Result> rows) throws IOException {
    LongSummaryStatistics ids = new LongSummaryStatistics();
    for (Result row : rows) {
      int id = Bytes.toInt(row.getRow());
      if (!Arrays.equals(row.getValue(FAMILY, COLUMN), valueOf(id))) {
        throw new IOException("Row " + id + " has a wrong value.");
      }
      ids.accept(id);
    }
    return ids.getCount() + " " + ids.getSum();
  }

  private static byte[] valueOf(int id) {
    byte[] value = new byte[500];
    new Random(id).nextBytes(value);
    return value;
  }
}
