/**
 * The codec benchmark. Each {@link io.hadooplrc.benchmarks.codec.Comparison} has two sides, which
 * take turns on the same buffers, so that a busy machine slows both alike.
 */
package io.hadooplrc.benchmarks.codec;
