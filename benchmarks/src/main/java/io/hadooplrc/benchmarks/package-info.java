/** What the demo and the benchmarks share: running as a command, statistics and tables. */
package io.hadooplrc.benchmarks;
