/*
 * The loop that all vector kernels share. The including file defines TARGET, the type `vector`,
 * LANES (how many vectors make the accumulator), and load, store, add and multiply.
 */
enum { STRIP = LANES * sizeof(vector) };
_Static_assert((int)STRIP <= (int)MAX_STRIP, "a strip must fit in scratch");

#define EACH_LANE for (size_t lane = 0; lane < LANES; lane++)

TARGET static void run(const struct step *steps, size_t count, size_t from, size_t to) {
  vector sum[LANES];
  EACH_LANE sum[lane] = (vector){0};
  for (size_t offset = from; offset < to; offset += STRIP) {
    for (const struct step *step = steps; step < steps + count; step++) {
      uint8_t *strip = step->start + (offset & (size_t)step->advance);
      if (step->operation == XOR) {
        EACH_LANE sum[lane] = add(sum[lane], load(strip + lane * sizeof(vector)));
      } else if (step->operation == MULTIPLY) {
        EACH_LANE sum[lane] = multiply(sum[lane], step->multiplier);
      } else if (step->operation == LOAD) {
        EACH_LANE sum[lane] = load(strip + lane * sizeof(vector));
      } else {
        EACH_LANE store(strip + lane * sizeof(vector), sum[lane]);
      }
    }
  }
}
