package io.hadooplrc.kernel;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A vector kernel in the JNI library. Every bound is checked here, before native code runs. */
final class NativeKernel extends Kernel {
  static final int MULTIPLY_COST = 4;

  private static final int DIRECT = -1;

  /**
   * Pinning an array holds off the garbage collector, so one native call on arrays does at most
   * this many instructions times bytes: a fraction of a millisecond.
   */
  private static final int MAX_PINNED_WORK = 8 << 20;

  private final int index;

  private NativeKernel(String name, int index) {
    super(name, MULTIPLY_COST);
    this.index = index;
  }

  /** Returns the kernels this CPU can run, fastest first. The library must have been loaded. */
  static List<Kernel> supported() {
    List<Kernel> kernels = new ArrayList<>();
    for (String name = nameOf(0); name != null; name = nameOf(kernels.size())) {
      kernels.add(new NativeKernel(name, kernels.size()));
    }
    return kernels;
  }

  @Override
  public boolean isNative() {
    return true;
  }

  @Override
  boolean passesSelfTest() {
    return super.passesSelfTest() && unrolledLoopsAgree(index);
  }

  @Override
  void run(Program program, ByteBuffer[] buffers, int length) {
    Object[] memory = new Object[buffers.length];
    int[] layout = new int[2 * buffers.length];
    int stride = length;
    for (int slot = 0; slot < buffers.length; slot++) {
      ByteBuffer buffer = buffers[slot];
      int position = buffer.position();
      checkRoom(buffer, position, length);
      if (buffer.isDirect()) {
        memory[slot] = buffer;
        layout[2 * slot] = position;
        layout[2 * slot + 1] = DIRECT;
      } else if (buffer.hasArray()) {
        memory[slot] = buffer.array();
        layout[2 * slot] = buffer.arrayOffset() + position;
        layout[2 * slot + 1] = pinningSlot(memory, slot, program.inputCount);
        stride = Integer.highestOneBit(MAX_PINNED_WORK / program.instructions.length);
      } else {
        // A read-only heap buffer hides its array.
        JavaKernel.INSTANCE.run(program, buffers, length);
        return;
      }
    }
    int done = 0;
    while (done < length) {
      int size = Math.min(stride, length - done);
      if (!execute(
          index,
          program.instructions,
          program.instructions.length,
          program.matrix,
          program.inPlace,
          memory,
          layout,
          program.inputCount,
          program.outputCount,
          done,
          size)) {
        throw new IllegalStateException(
            "This JVM gave native code no access to a buffer. Run with -Dhadooplrc.kernel=java.");
      }
      done += size;
    }
  }

  /**
   * A JVM may pin by copying, as with -Xcheck:jni. Outputs in one array must then share one copy,
   * or writing back the second would undo the first.
   */
  private static int pinningSlot(Object[] memory, int slot, int firstOutput) {
    for (int earlier = firstOutput; earlier < slot; earlier++) {
      if (memory[earlier] == memory[slot]) {
        return earlier;
      }
    }
    return slot;
  }

  private static native @Nullable String nameOf(int index);

  private static native boolean unrolledLoopsAgree(int index);

  private static native boolean execute(
      int kernel,
      int[] instructions,
      int instructionCount,
      byte[] matrix,
      boolean inPlace,
      Object[] memory,
      int[] layout,
      int inputCount,
      int outputCount,
      int skip,
      int length);
}
