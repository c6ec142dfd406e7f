/*
 * What the vector loops share. The including file defines TARGET, the type `vector`, and load,
 * store, add and multiply for it.
 *
 * Every loop takes whole cache lines of a buffer at once. Hadoop's buffers tend to start at the
 * same offset in a page, so they evict each other's lines before a second visit.
 */
#ifndef HADOOPLRC_LANES_H
#define HADOOPLRC_LANES_H

#define EACH(index, count) _Pragma("GCC unroll 32") for (size_t index = 0; index < (count); index++)
#define AT(buffer, lane) ((buffer) + offset + (lane) * sizeof(vector))

#endif
