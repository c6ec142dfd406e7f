/** The command {@code bin/demo}. */
package io.hadooplrc.benchmarks.demo;
