package io.hadooplrc.hdfs.namenode.standin;

import io.hadooplrc.hdfs.namenode.LrcNameNode;
import io.hadooplrc.hdfs.namenode.admission.Caller;
import io.hadooplrc.hdfs.namenode.backlog.SilentNodes;
import io.hadooplrc.hdfs.protocol.Locations;
import io.hadooplrc.hdfs.protocol.LrcPolicies;
import io.hadooplrc.hdfs.protocol.PlainView;
import io.hadooplrc.hdfs.protocol.StandIn;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenSecretManager;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.token.Token;
import org.jspecify.annotations.Nullable;

/** One reply to a reader that may lack the jar, and what is the same for all its groups. */
public final class StandInReply {
  final Caller caller;
  final ErasureCodingPolicy stored;
  final long silenceMillis;
  final boolean isNewFile;
  final Hosts hosts;

  /** The stored blocks before this index mean the same in every view. */
  final int storedBlocksShown;

  private final LocatedBlocks file;
  private final @Nullable BlockTokenSecretManager signer;

  private StandInReply(
      LocatedBlocks file,
      long inodeId,
      LrcNameNode nameNode,
      @Nullable BlockTokenSecretManager signer) {
    this.file = file;
    this.signer = signer;
    ErasureCodingPolicy shown = file.getErasureCodingPolicy();
    caller = Caller.current();
    stored = PlainView.stored(shown);
    silenceMillis = SilentNodes.silenceMillis(nameNode.nodes());
    isNewFile = NewFiles.of(nameNode).contains(inodeId);
    hosts = Hosts.of(nameNode);
    storedBlocksShown = shown.getNumDataUnits() + shown.getNumParityUnits();
  }

  /** The signer is null where block tokens are switched off. */
  public static LocatedBlocks of(
      LocatedBlocks file,
      long inodeId,
      LrcNameNode nameNode,
      @Nullable BlockTokenSecretManager signer) {
    Caller caller = Caller.current();
    OldClients old = OldClients.of(nameNode);
    old.noteCaller();
    // A Java reader of the papers' policies has the jar.
    boolean needsJar = LrcPolicies.isLrc(file.getErasureCodingPolicy());
    if (caller == Caller.INFORMED || (needsJar && caller == Caller.JAVA)) {
      return file;
    }
    boolean isPlainJava = !needsJar && caller != Caller.FOREIGN;
    boolean mayWiden = isPlainJava && !old.containsCaller();
    LocatedBlocks reply =
        nameNode.guard.answer(
            inodeId, file, () -> new StandInReply(file, inodeId, nameNode, signer).make(mayWiden));
    if (isPlainJava && !PlainView.isWide(reply.getErasureCodingPolicy())) {
      NewFiles.of(nameNode).remove(inodeId);
    }
    return reply;
  }

  /**
   * A client of release 0.2.0 uses no local parity in the wide view, so that must make up for it.
   */
  private LocatedBlocks make(boolean mayWiden) {
    IdentityHashMap<LocatedBlock, GroupOffer> offers = new IdentityHashMap<>();
    for (LocatedBlock group : file.getLocatedBlocks()) {
      if (isFinished(group)) {
        offers.put(group, new GroupOffer(this, (LocatedStripedBlock) group));
      }
    }
    ErasureCodingPolicy shown = file.getErasureCodingPolicy();
    ErasureCodingPolicy view =
        mayWiden && offers.values().stream().allMatch(GroupOffer::hasEnoughHosts)
            ? PlainView.widened(shown, /* withOwnId= */ caller == Caller.ROUTED)
            : shown;
    return Locations.rewrite(
        file,
        view,
        group -> {
          GroupOffer offer = offers.get(group);
          return offer == null
              ? Locations.firstBlocks(group, storedBlocksShown)
              : offer.locations(view.getNumDataUnits() + view.getNumParityUnits());
        });
  }

  /** The file's length leaves out a group that is still being written. */
  private boolean isFinished(LocatedBlock group) {
    return group.getBlockSize() > 0 && group.getStartOffset() < file.getFileLength();
  }

  Token<BlockTokenIdentifier> token(StandIn kind, ExtendedBlock group, int block, String recipe) {
    long id = kind.signedId(group.getBlockId() + block);
    EnumSet<AccessMode> read = EnumSet.of(AccessMode.READ);
    StorageType[] anyType = {};
    String[] storages = {recipe};
    Token<BlockTokenIdentifier> token;
    if (signer == null) {
      BlockTokenIdentifier unsigned =
          new BlockTokenIdentifier("", group.getBlockPoolId(), id, read, anyType, storages, true);
      token = new Token<>(unsigned.getBytes(), new byte[0], unsigned.getKind(), new Text());
    } else {
      ExtendedBlock signed = new ExtendedBlock(group.getBlockPoolId(), id);
      token = signer.generateToken(user(), signed, read, anyType, storages);
    }
    token.setService(new Text(kind.word));
    return token;
  }

  private static String user() {
    try {
      return NameNode.getRemoteUser().getShortUserName();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
