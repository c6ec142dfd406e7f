package io.hadooplrc.hdfs.client;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.code.RepairPlan;
import io.hadooplrc.code.RepairRequest;
import io.hadooplrc.hdfs.LrcPolicies;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionService;
import java.util.concurrent.Future;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.LrcStripeBridge;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.BlockReadStats;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.StripingChunk;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.StripingChunkReadResult;
import org.apache.hadoop.io.erasurecode.ECChunk;
import org.apache.hadoop.util.Time;

/**
 * Reads the same range of some data blocks of one group, and rebuilds those that fail from the
 * fewest further blocks. It returns only when no read is left that could still write to a buffer.
 */
final class StripeRead {
  private final LrcStripeBridge reader;
  private final CompletionService<BlockReadStats> service;
  private final Map<Future<BlockReadStats>, Integer> pending;
  private final LinearCode code;
  private final StripingChunk[] chunks;
  private final int span;
  private final List<ByteBuffer> borrowed = new ArrayList<>();

  private BlockSet requested = BlockSet.empty();
  private BlockSet zeros = BlockSet.empty();
  private BlockSet lost = BlockSet.empty();

  /** Read or being read. */
  private BlockSet started = BlockSet.empty();

  StripeRead(
      LrcStripeBridge reader,
      CompletionService<BlockReadStats> service,
      Map<Future<BlockReadStats>, Integer> pending) {
    this.reader = reader;
    this.service = service;
    this.pending = pending;
    code = LrcPolicies.code(reader.policy());
    chunks = reader.stripe().chunks;
    span = (int) reader.stripe().getSpanInBlock();
    for (int block = 0; block < code.length(); block++) {
      if (chunks[block] != null && chunks[block].state == StripingChunk.ALLZERO) {
        zeros = zeros.with(block);
      } else {
        requested = chunks[block] == null ? requested : requested.with(block);
        lost =
            reader.location(block) == null || reader.failedEarlier(block) ? lost.with(block) : lost;
      }
    }
  }

  /** Returns the requested blocks that could be neither read nor rebuilt. */
  BlockSet run() throws IOException {
    boolean finished = false;
    try {
      start(requested.minus(lost));
      Optional<RepairPlan> plan = startRepairReads();
      while (!pending.isEmpty()) {
        if (!awaitNextRead()) {
          plan = startRepairReads();
        }
      }
      BlockSet unreadable = requested.intersect(lost);
      if (plan.isPresent()) {
        decode(plan.get());
        unreadable = unreadable.minus(plan.get().wanted());
      }
      for (ByteBuffer buffer : borrowed) {
        reader.bufferPool().putBuffer(buffer);
      }
      finished = unreadable.isEmpty();
      return unreadable;
    } finally {
      if (!finished) {
        abandon();
      }
    }
  }

  BlockSet lost() {
    return lost;
  }

  /** The connections have moved past this range, which the caller may ask for again. */
  private void abandon() {
    for (Future<BlockReadStats> read : pending.keySet()) {
      read.cancel(false);
    }
    pending.clear();
    for (int block = 0; block < code.length(); block++) {
      reader.disconnect(block);
    }
  }

  private boolean start(BlockSet blocks) throws IOException {
    for (int block : blocks) {
      if (chunks[block] == null) {
        chunks[block] = new StripingChunk(borrow());
      }
      if (reader.startRead(block)) {
        started = started.with(block);
      } else {
        lost = lost.with(block);
        if (!requested.contains(block)) {
          // The rest of this plan may be of no use now.
          return false;
        }
      }
    }
    return true;
  }

  /** Starts what it takes to rebuild as many of the lost, requested blocks as can be. */
  private Optional<RepairPlan> startRepairReads() throws IOException {
    while (!requested.intersect(lost).isEmpty()) {
      BlockSet available = code.blocks().minus(lost);
      BlockSet wanted = requested.intersect(lost);
      Optional<RepairPlan> plan = plan(wanted, available);
      if (!plan.isPresent()) {
        wanted = wanted.intersect(code.rebuildable(available));
        plan = wanted.isEmpty() ? Optional.empty() : plan(wanted, available);
      }
      if (!plan.isPresent() || start(plan.get().reads())) {
        return plan;
      }
    }
    return Optional.empty();
  }

  private Optional<RepairPlan> plan(BlockSet wanted, BlockSet available) {
    return code.planRepair(
        RepairRequest.of(wanted, available).withInHand(started).withZeros(zeros));
  }

  private boolean awaitNextRead() throws InterruptedIOException {
    long begin = Time.monotonicNow();
    StripingChunkReadResult result;
    try {
      result = StripedBlockUtil.getNextCompletedStripedRead(service, pending, 0);
    } catch (InterruptedException e) {
      throw DFSUtilClient.toInterruptedIOException("Interrupted reading " + reader.path(), e);
    }
    if (result.state == StripingChunkReadResult.SUCCESSFUL) {
      reader.readSucceeded(result, Time.monotonicNow() - begin);
      return true;
    }
    reader.readFailed(result.index);
    started = started.without(result.index);
    lost = lost.with(result.index);
    return false;
  }

  private void decode(RepairPlan plan) throws IOException {
    long begin = Time.monotonicNow();
    ECChunk[] inputs = new ECChunk[code.length()];
    for (int block : plan.sources()) {
      inputs[block] = new ECChunk(gather(chunks[block]));
    }
    if (!zeros.isEmpty()) {
      ByteBuffer zeroCell = borrow();
      for (int block : zeros) {
        inputs[block] = new ECChunk(zeroCell.duplicate());
        inputs[block].setAllZero(true);
      }
    }
    int[] wanted = plan.wanted().toArray();
    ECChunk[] outputs = new ECChunk[wanted.length];
    for (int i = 0; i < wanted.length; i++) {
      StripingChunk chunk = chunks[wanted[i]];
      outputs[i] = new ECChunk(chunk.useByteBuffer() ? whole(chunk.getByteBuffer()) : borrow());
    }
    reader.decoder().decode(inputs, wanted, outputs);
    for (int i = 0; i < wanted.length; i++) {
      if (chunks[wanted[i]].useChunkBuffer()) {
        scatter(outputs[i].getBuffer(), chunks[wanted[i]]);
      }
    }
    reader.addDecodingTime(Time.monotonicNow() - begin);
  }

  /** A positional read's chunk lies in pieces, one for each cell, in the caller's buffer. */
  private ByteBuffer gather(StripingChunk chunk) {
    if (chunk.useByteBuffer()) {
      return whole(chunk.getByteBuffer());
    }
    ByteBuffer joined = borrow();
    chunk.getChunkBuffer().copyTo(joined);
    return joined;
  }

  private static void scatter(ByteBuffer rebuilt, StripingChunk chunk) {
    // A read that failed half way has left some pieces looking full.
    for (ByteBuffer piece : chunk.getChunkBuffer().getSlices()) {
      piece.clear();
    }
    chunk.getChunkBuffer().copyFrom(rebuilt);
  }

  private static ByteBuffer whole(ByteBuffer slice) {
    ByteBuffer view = slice.duplicate();
    view.clear();
    return view;
  }

  private ByteBuffer borrow() {
    ByteBuffer buffer = reader.bufferPool().getBuffer(reader.decoder().preferDirectBuffer(), span);
    borrowed.add(buffer);
    buffer.clear();
    buffer.limit(span);
    return buffer.slice();
  }
}
