package io.hadooplrc.kernel;

import io.hadooplrc.algebra.Gf256;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The kernel that runs anywhere. It copies a tile of each buffer into an array of its own, because
 * the JIT vectorises a loop only when all its arrays are read at the same index.
 */
final class JavaKernel extends Kernel {
  static final JavaKernel INSTANCE = new JavaKernel();

  private static final int TILE = 2048;
  private static final int ACCUMULATOR = Program.MAX_BUFFERS;
  private static final AtomicReferenceArray<byte[]> PRODUCTS = new AtomicReferenceArray<>(256);

  /** Holds only JDK types, so a pooled thread does not keep this class loader alive. */
  private static final ThreadLocal<byte[][]> TILES =
      ThreadLocal.withInitial(() -> new byte[ACCUMULATOR + 1][]);

  private JavaKernel() {
    super("java", 16);
  }

  @Override
  public boolean isNative() {
    return false;
  }

  @Override
  void run(Program program, ByteBuffer[] buffers, int length) {
    byte[][] tiles = TILES.get();
    ByteBuffer[] cursors = new ByteBuffer[buffers.length];
    for (int slot = 0; slot < buffers.length; slot++) {
      cursors[slot] = buffers[slot].duplicate();
      checkRoom(cursors[slot], cursors[slot].position(), length);
    }
    for (int left = length; left > 0; left -= TILE) {
      int size = Math.min(left, TILE);
      for (int slot = 0; slot < program.inputCount; slot++) {
        cursors[slot].get(tile(tiles, slot), 0, size);
      }
      runTile(program.instructions, tiles, size);
      for (int slot = program.inputCount; slot < buffers.length; slot++) {
        cursors[slot].put(tiles[slot], 0, size);
      }
    }
  }

  private static void runTile(int[] instructions, byte[][] tiles, int size) {
    byte[] sum = tile(tiles, ACCUMULATOR);
    for (int instruction : instructions) {
      int operand = Program.operand(instruction);
      switch (Program.operation(instruction)) {
        case Program.LOAD:
          System.arraycopy(tiles[operand], 0, sum, 0, size);
          break;
        case Program.XOR:
          add(tiles[operand], sum, size);
          break;
        case Program.MULTIPLY:
          multiply(productsOf(operand), sum, size);
          break;
        default:
          System.arraycopy(sum, 0, tile(tiles, operand), 0, size);
      }
    }
  }

  private static void add(byte[] term, byte[] sum, int size) {
    for (int i = 0; i < size; i++) {
      sum[i] ^= term[i];
    }
  }

  private static void multiply(byte[] products, byte[] sum, int size) {
    for (int i = 0; i < size; i++) {
      sum[i] = products[sum[i] & 0xff];
    }
  }

  private static byte[] tile(byte[][] tiles, int slot) {
    if (tiles[slot] == null) {
      tiles[slot] = new byte[TILE];
    }
    return tiles[slot];
  }

  private static byte[] productsOf(int factor) {
    byte[] products = PRODUCTS.get(factor);
    if (products == null) {
      products = new byte[256];
      for (int element = 0; element < products.length; element++) {
        products[element] = (byte) Gf256.multiply(factor, element);
      }
      PRODUCTS.set(factor, products);
    }
    return products;
  }
}
