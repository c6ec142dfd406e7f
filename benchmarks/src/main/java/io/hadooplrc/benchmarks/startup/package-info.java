/** The start-up benchmark. */
package io.hadooplrc.benchmarks.startup;
