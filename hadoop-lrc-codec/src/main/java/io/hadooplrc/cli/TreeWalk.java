package io.hadooplrc.cli;

import io.hadooplrc.hdfs.LrcPolicies;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * Visits the LRC files under a path, and keeps count of what it passed over. It holds one page of
 * one listing for each level it is down, however large the tree.
 */
final class TreeWalk {
  private static final int UNCHECKED_LISTED = 100;

  interface Visitor {
    void visit(String path, HdfsFileStatus file) throws IOException;
  }

  private final DFSClient client;
  private final String root;
  private final boolean withLocations;
  private final Worst<String> unchecked = new Worst<>(UNCHECKED_LISTED, String::compareTo);
  private long lrcFiles;
  private long otherFiles;
  private long openFiles;

  TreeWalk(Cluster cluster, boolean withLocations) {
    client = cluster.fs.getClient();
    root = cluster.path;
    this.withLocations = withLocations;
  }

  void run(Visitor visitor, Progress progress) throws IOException {
    Listing top = new Listing(root);
    if (!top.turnPage()) {
      throw new FileNotFoundException(root + " does not exist.");
    }
    Deque<Listing> open = new ArrayDeque<>();
    open.push(top);
    while (!open.isEmpty()) {
      Listing directory = open.element();
      String path = directory.path;
      try {
        HdfsFileStatus entry = directory.next();
        if (entry == null) {
          open.pop();
        } else {
          path = directory.pathOf(entry);
          if (entry.isDirectory()) {
            open.push(new Listing(path));
          } else {
            visitFile(path, entry, visitor);
          }
        }
      } catch (AccessControlException e) {
        passOver(path, "permission denied");
      }
      progress.report(() -> "reached " + Text.count(lrcFiles + otherFiles, "file"));
    }
  }

  private void visitFile(String path, HdfsFileStatus file, Visitor visitor) throws IOException {
    ErasureCodingPolicy policy = file.getErasureCodingPolicy();
    if (policy == null || !LrcPolicies.namesOurCodec(policy)) {
      otherFiles++;
    } else if (!LrcPolicies.isLrc(policy)) {
      passOver(path, "this hadoop-lrc has no code for " + policy.getName());
    } else {
      visitor.visit(path, file);
      lrcFiles++;
    }
  }

  private void passOver(String path, String reason) {
    unchecked.add(path + ": " + reason);
  }

  /** Leaves out the last group of a file that is being written, whose length is not known yet. */
  List<LocatedStripedBlock> finishedGroups(LocatedBlocks blocks) {
    LocatedBlock last = blocks.getLastLocatedBlock();
    boolean lastIsOpen = last != null && !blocks.isLastBlockComplete();
    openFiles += lastIsOpen ? 1 : 0;
    List<LocatedStripedBlock> groups = new ArrayList<>();
    for (LocatedBlock group : blocks.getLocatedBlocks()) {
      if (group.getBlockSize() > 0 && !(lastIsOpen && group.getBlock().equals(last.getBlock()))) {
        groups.add((LocatedStripedBlock) group);
      }
    }
    return groups;
  }

  Verdict verdict() {
    return unchecked.seen() == 0 ? Verdict.OK : Verdict.UNKNOWN;
  }

  Json toJson(Verdict verdict) {
    return new Json()
        .put("verdict", verdict)
        .put("path", root)
        .put("lrcFiles", lrcFiles)
        .put("openFiles", openFiles)
        .put("otherFiles", otherFiles)
        .put("uncheckedPaths", unchecked.seen())
        .put("unchecked", unchecked.list());
  }

  String toText() {
    StringBuilder text = new StringBuilder(Text.printable(root));
    text.append(": ").append(Text.count(lrcFiles, "LRC file"));
    text.append(", ").append(Text.count(otherFiles, "other file")).append(".\n");
    if (openFiles > 0) {
      text.append("Not checked: the last block group of ");
      text.append(Text.count(openFiles, "file")).append(" being written.\n");
    }
    for (String path : unchecked.list()) {
      text.append("Not checked: ").append(Text.printable(path)).append('\n');
    }
    if (unchecked.leftOut() > 0) {
      text.append("Not checked: ")
          .append(Text.count(unchecked.leftOut(), "more path"))
          .append('\n');
    }
    return text.toString();
  }

  /** A directory's entries, a page at a time. A file lists as one entry with no name. */
  private final class Listing {
    final String path;
    private HdfsFileStatus[] page = {};
    private int position;
    private byte[] lastName = HdfsFileStatus.EMPTY_NAME;
    private boolean hasMore = true;

    Listing(String path) {
      this.path = path;
    }

    /** Returns false if the path is gone. A listing that fails is over. */
    boolean turnPage() throws IOException {
      hasMore = false;
      DirectoryListing listing = client.listPaths(path, lastName, withLocations);
      if (listing == null) {
        return false;
      }
      page = listing.getPartialListing();
      position = 0;
      hasMore = listing.hasMore();
      lastName = listing.getLastName();
      return true;
    }

    @Nullable HdfsFileStatus next() throws IOException {
      if (position == page.length && hasMore) {
        turnPage();
      }
      return position < page.length ? page[position++] : null;
    }

    String pathOf(HdfsFileStatus entry) {
      return entry.getFullName(path);
    }
  }
}
