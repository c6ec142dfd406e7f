/** The cluster benchmark. Policies take turns in each round, and every byte read is checked. */
package io.hadooplrc.benchmarks.cluster;
