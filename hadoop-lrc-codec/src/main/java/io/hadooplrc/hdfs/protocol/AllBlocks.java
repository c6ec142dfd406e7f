package io.hadooplrc.hdfs.protocol;

import io.hadooplrc.Internal;
import java.io.IOException;
import org.apache.hadoop.ipc.CallerContext;

/**
 * Asks a NameNode for a group's stored blocks, local parities too, and for no stand-ins. It gives
 * those to a reader only if the call carries our mark in its caller context, which Routers pass on.
 */
@Internal
public final class AllBlocks {
  /** Hadoop has such a type only from 3.3.1 on, and clients may be older. */
  public interface Call<T> {
    T apply() throws IOException;
  }

  private AllBlocks() {}

  public static <T> T ask(Call<T> call) throws IOException {
    CallerContext own = CallerContext.getCurrent();
    CallMark.ALL_BLOCKS.set();
    CallMark.KNOWS_STAND_INS.set();
    try {
      return call.apply();
    } finally {
      CallerContext.setCurrent(own);
    }
  }
}
