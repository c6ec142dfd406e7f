package io.hadooplrc.hdfs.namenode.standin;

import io.hadooplrc.hdfs.namenode.LrcNameNode;
import io.hadooplrc.hdfs.protocol.CallMark;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Set;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.thirdparty.com.google.common.cache.CacheBuilder;

/**
 * The client JVMs that have shown themselves to be of release 0.2.0, by how they ask for local
 * parities. Their open streams would take a virtual parity for one of those.
 */
final class OldClients {
  private static final int MOST = 100_000;

  private final Set<ByteBuffer> ids =
      Collections.newSetFromMap(
          CacheBuilder.newBuilder().maximumSize(MOST).<ByteBuffer, Boolean>build().asMap());

  private OldClients() {}

  static OldClients of(LrcNameNode nameNode) {
    return nameNode.state(OldClients.class, owner -> new OldClients());
  }

  /** A Router calls under one id for all its clients. */
  void noteCaller() {
    if (CallMark.ALL_BLOCKS.isSet()
        && !CallMark.KNOWS_STAND_INS.isSet()
        && !CallMark.ROUTED.isSet()) {
      ids.add(callerId());
    }
  }

  boolean containsCaller() {
    return ids.contains(callerId());
  }

  private static ByteBuffer callerId() {
    return ByteBuffer.wrap(Server.getClientId());
  }
}
