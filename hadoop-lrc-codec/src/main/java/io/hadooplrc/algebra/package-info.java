/** Finite fields and matrices. */
package io.hadooplrc.algebra;
