package io.hadooplrc.kernel;

import io.hadooplrc.algebra.Gf256;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a small matrix into a {@link Program}.
 *
 * <p>An output is often cheaper to make from other outputs than from the inputs: a dense parity may
 * be the XOR of the rest of its local group. So the cheapest row is computed first, and it then
 * gives a relation, a sum over slots that is zero, which may be added to any row still to come.
 */
final class ProgramCompiler {
  private static final int MAX_RELATIONS_AT_ONCE = 3;

  private final int multiplyCost;
  private final List<int[]> relations = new ArrayList<>();

  /** For each coefficient, which call of {@link #cost} last met it. */
  private final int[] lastSeen = new int[256];

  private int costCount;

  private ProgramCompiler(int multiplyCost) {
    this.multiplyCost = multiplyCost;
  }

  /** Compiles rows of equal length, none of them all zero. An XOR has cost 1. */
  static Program compile(int[][] rows, boolean inPlace, int multiplyCost) {
    int inputCount = rows[0].length;
    int slotCount = inputCount + rows.length;
    ProgramCompiler compiler = new ProgramCompiler(multiplyCost);
    Program.Builder program = new Program.Builder();
    boolean[] done = new boolean[rows.length];
    for (int count = 0; count < rows.length; count++) {
      int next = -1;
      int[] cheapest = {};
      for (int row = 0; row < rows.length; row++) {
        if (!done[row]) {
          int[] sum = compiler.simplify(Arrays.copyOf(rows[row], slotCount));
          if (next < 0 || compiler.cost(sum) < compiler.cost(cheapest)) {
            next = row;
            cheapest = sum;
          }
        }
      }
      new Horner(cheapest, multiplyCost).emit(program);
      program.add(Program.STORE, inputCount + next);
      done[next] = true;
      int[] relation = Arrays.copyOf(rows[next], slotCount);
      relation[inputCount + next] = 1;
      compiler.relations.add(relation);
    }
    return program.build(rows, inPlace);
  }

  private int[] simplify(int[] row) {
    int[] best = addRelations(row, 0, MAX_RELATIONS_AT_ONCE);
    for (int[] relation : relations) {
      best = addMultipleOf(relation, best);
    }
    return best;
  }

  /** Tries plain sums of a few relations, which is how a local group shows. */
  private int[] addRelations(int[] row, int first, int limit) {
    int[] best = row;
    for (int i = first; i < relations.size() && limit > 0; i++) {
      best = cheaper(best, addRelations(plus(row, 1, relations.get(i)), i + 1, limit - 1));
    }
    return best;
  }

  /** Tries each multiple of one relation that cancels a term. */
  private int[] addMultipleOf(int[] relation, int[] row) {
    int[] best = row;
    for (int slot = 0; slot < row.length; slot++) {
      if (row[slot] != 0 && relation[slot] != 0) {
        int factor = Gf256.multiply(row[slot], Gf256.inverse(relation[slot]));
        best = cheaper(best, plus(row, factor, relation));
      }
    }
    return best;
  }

  private int[] cheaper(int[] incumbent, int[] challenger) {
    return cost(challenger) < cost(incumbent) ? challenger : incumbent;
  }

  /** One for each term, and a multiplication for each different coefficient other than 1. */
  private int cost(int[] row) {
    int cost = 0;
    int count = ++costCount;
    for (int coefficient : row) {
      cost += coefficient == 0 ? 0 : 1;
      if (coefficient > 1 && lastSeen[coefficient] != count) {
        lastSeen[coefficient] = count;
        cost += multiplyCost;
      }
    }
    return cost;
  }

  private static int[] plus(int[] row, int factor, int[] relation) {
    int[] sum = new int[row.length];
    for (int slot = 0; slot < row.length; slot++) {
      sum[slot] =
          row[slot] ^ (factor == 1 ? relation[slot] : Gf256.multiply(factor, relation[slot]));
    }
    return sum;
  }
}
