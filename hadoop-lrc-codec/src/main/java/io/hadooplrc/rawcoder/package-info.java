/**
 * The codec {@code lrc} as Hadoop sees it: raw encoders, raw decoders and their factories. {@link
 * io.hadooplrc.rawcoder.LrcCoders} makes the same coders for a code of your own.
 */
package io.hadooplrc.rawcoder;
