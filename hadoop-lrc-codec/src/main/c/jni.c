/* The native methods of io.hadooplrc.kernel.NativeKernel, which has checked every bound. */
#include <jni.h>

#include "kernel.h"

enum { MAX_KERNELS = 4, DIRECT = -1 };

/* Asking the CPU traps to the hypervisor, so it is done once. */
static const struct kernel *kernels[MAX_KERNELS];

/*
 * GetDirectBufferAddress checks the buffer's class, which adds up to a tenth of a short call. So
 * the address is read from its field, in a JVM where a trial buffer shows that it is there.
 */
static jfieldID address_field;

static jfieldID find_address_field(JNIEnv *env) {
  jobject trial = (*env)->NewDirectByteBuffer(env, multipliers, 1);
  if ((*env)->ExceptionCheck(env) || trial == NULL) return NULL;
  jfieldID field = (*env)->GetFieldID(env, (*env)->GetObjectClass(env, trial), "address", "J");
  if (field == NULL) return NULL;
  return (*env)->GetLongField(env, trial, field) == (jlong)(uintptr_t)multipliers ? field : NULL;
}

static uint8_t *address_of(JNIEnv *env, jobject buffer) {
  if (address_field == NULL) return (*env)->GetDirectBufferAddress(env, buffer);
  return (uint8_t *)(uintptr_t)(*env)->GetLongField(env, buffer, address_field);
}

JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *vm, void *reserved) {
  (void)reserved;
  JNIEnv *env;
  if ((*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_1_6) != JNI_OK) return JNI_ERR;
  address_field = find_address_field(env);
  (*env)->ExceptionClear(env);
  init_multipliers();
  for (size_t i = 0; i < MAX_KERNELS; i++) kernels[i] = supported_kernel(i);
  return JNI_VERSION_1_6;
}

JNIEXPORT jstring JNICALL Java_io_hadooplrc_kernel_NativeKernel_nameOf(JNIEnv *env, jclass type,
                                                                       jint index) {
  (void)type;
  if (index >= MAX_KERNELS || kernels[index] == NULL) return NULL;
  return (*env)->NewStringUTF(env, kernels[index]->name);
}

JNIEXPORT jboolean JNICALL Java_io_hadooplrc_kernel_NativeKernel_unrolledLoopsAgree(JNIEnv *env,
                                                                                    jclass type,
                                                                                    jint index) {
  (void)env;
  (void)type;
  return unrolled_loops_agree(kernels[index]);
}

/*
 * Buffer i starts layout[2 * i] bytes into memory[i]. layout[2 * i + 1] is DIRECT for a direct
 * buffer. For an array it is the index of the buffer that pins the array, which is i or less.
 */
JNIEXPORT jboolean JNICALL Java_io_hadooplrc_kernel_NativeKernel_execute(
    JNIEnv *env, jclass type, jint kernel, jintArray instructions, jint count, jbyteArray matrix,
    jboolean in_place, jobjectArray memory, jintArray layout, jint input_count, jint output_count,
    jint skip, jint length) {
  (void)type;
  jint buffer_count = input_count + output_count;
  jint entry_count = input_count * output_count;
  jint code[MAX_INSTRUCTIONS];
  uint8_t entries[MAX_ENTRIES];
  struct {
    jint offset, owner;
  } places[MAX_BUFFERS];
  jobject objects[MAX_BUFFERS];
  uint8_t *bases[MAX_BUFFERS];
  uint8_t *buffers[MAX_BUFFERS];

  if (count > MAX_INSTRUCTIONS || buffer_count > MAX_BUFFERS || entry_count > MAX_ENTRIES) {
    return JNI_FALSE;
  }
  if (buffer_count > 16 && (*env)->EnsureLocalCapacity(env, buffer_count) != 0) return JNI_FALSE;
  (*env)->GetIntArrayRegion(env, instructions, 0, count, code);
  (*env)->GetByteArrayRegion(env, matrix, 0, entry_count, (jbyte *)entries);
  (*env)->GetIntArrayRegion(env, layout, 0, 2 * buffer_count, (jint *)places);
  for (jint i = 0; i < buffer_count; i++) {
    objects[i] = (*env)->GetObjectArrayElement(env, memory, i);
    bases[i] = places[i].owner == DIRECT ? address_of(env, objects[i]) : NULL;
  }

  /* No other JNI call is allowed while an array is pinned. */
  jint ready = 0;
  for (; ready < buffer_count; ready++) {
    jint owner = places[ready].owner;
    if (owner == ready) {
      bases[ready] = (*env)->GetPrimitiveArrayCritical(env, objects[ready], NULL);
    } else if (owner != DIRECT) {
      bases[ready] = bases[owner];
    }
    if (bases[ready] == NULL) break;
    buffers[ready] = bases[ready] + places[ready].offset + skip;
  }
  bool reached_all = ready == buffer_count;
  if (reached_all) {
    struct program program = {code, count, entries, input_count, output_count, in_place};
    run_program(kernels[kernel], &program, buffers, (size_t)length);
  }
  while (ready-- > 0) {
    if (places[ready].owner == ready) {
      jint mode = ready < input_count ? JNI_ABORT : 0;
      (*env)->ReleasePrimitiveArrayCritical(env, objects[ready], bases[ready], mode);
    }
  }
  return reached_all;
}
