package io.hadooplrc.hdfs.protocol;

import io.hadooplrc.Internal;
import org.apache.hadoop.ipc.CallerContext;

/** A word in a call's caller context. A NameNode that does not know it takes no notice. */
@Internal
public enum CallMark {
  /** See {@link AllBlocks}. */
  ALL_BLOCKS("hadoopLrc:allBlocks"),
  /** Beside the last, from every release but 0.2.0. */
  KNOWS_STAND_INS("hadoopLrc:wide"),
  /** A Router adds this field to every call. */
  ROUTED("clientIp:"),
  /** On the heartbeats of a DataNode that serves stand-ins. */
  SERVES_STAND_INS("hadoopLrc:standIns");

  private final String word;

  CallMark(String word) {
    this.word = word;
  }

  /** Whether it is on the call that this thread serves, or on those that it makes. */
  public boolean isSet() {
    CallerContext caller = CallerContext.getCurrent();
    return caller != null && caller.isContextValid() && caller.getContext().contains(word);
  }

  /** Adds it to this thread's calls from now on. */
  public void set() {
    CallerContext own = CallerContext.getCurrent();
    CallerContext.setCurrent(
        own == null || !own.isContextValid()
            ? new CallerContext.Builder(word).build()
            : new CallerContext.Builder(own.getContext() + "," + word)
                .setSignature(own.getSignature())
                .build());
  }
}
