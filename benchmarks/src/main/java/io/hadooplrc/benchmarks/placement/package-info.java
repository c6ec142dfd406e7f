/** The block allocation benchmark. */
package io.hadooplrc.benchmarks.placement;
