// The native methods of Jni.java. They copy regions of Java arrays into a session's memory, run a kernel, and copy the
// result back. No array is pinned while a kernel runs. This file is compiled for the plainest x86-64, since it finds
// out what the processor has.
#include <jni.h>

#include <cstdlib>

#include "spaces.h"

namespace hrs {
namespace {

enum InstructionSetNumber { kNone, kHasAvx2, kHasAvx512 };
enum ArrayType { kNoArray = -1, kInts, kLongs, kFloats, kDoubles };

size_t widthOf(jint type) { return type == kNoArray ? 0 : (type & kLongs) != 0 ? sizeof(jlong) : sizeof(jint); }

void* advance(void* memory, size_t bytes) { return static_cast<char*>(memory) + bytes; }

Order unpackOrder(jint bits) {
  auto has = [bits](int bit) { return (bits >> bit & 1) != 0; };
  return {has(16), has(17), has(18), has(19), bits & 0xFF, bits >> 8 & 0xFF};
}

const Kernels& kernelsFor(jint instructionSet, jint type) {
  const InstructionSet& set = instructionSet == kHasAvx512 ? kAvx512 : kAvx2;
  return widthOf(type) == sizeof(jlong) ? set.longs : set.ints;
}

// A Java array of one of the four types, or none.
class Array {
 public:
  Array(JNIEnv* env, jobject array, jint type) : env_(env), array_(array), type_(type) {}

  size_t width() const { return widthOf(type_); }

  // Returns where the elements lie at the moment, as a hint for prefetching.
  uintptr_t address() const {
    void* elements =
        array_ == nullptr ? nullptr : env_->GetPrimitiveArrayCritical(static_cast<jarray>(array_), nullptr);
    if (elements != nullptr) {
      env_->ReleasePrimitiveArrayCritical(static_cast<jarray>(array_), elements, JNI_ABORT);
    }
    return reinterpret_cast<uintptr_t>(elements);
  }

  void read(jint from, jint length, void* target) const {
    switch (type_) {
      case kInts:
        return env_->GetIntArrayRegion(static_cast<jintArray>(array_), from, length, static_cast<jint*>(target));
      case kLongs:
        return env_->GetLongArrayRegion(static_cast<jlongArray>(array_), from, length, static_cast<jlong*>(target));
      case kFloats:
        return env_->GetFloatArrayRegion(static_cast<jfloatArray>(array_), from, length, static_cast<jfloat*>(target));
      case kDoubles:
        return env_->GetDoubleArrayRegion(static_cast<jdoubleArray>(array_), from, length,
                                          static_cast<jdouble*>(target));
      default:
        return;
    }
  }

  // Copies from the element of the source at that index on.
  void write(jint to, jint length, void* source, size_t index = 0) const {
    source = advance(source, index * width());
    switch (type_) {
      case kInts:
        return env_->SetIntArrayRegion(static_cast<jintArray>(array_), to, length, static_cast<jint*>(source));
      case kLongs:
        return env_->SetLongArrayRegion(static_cast<jlongArray>(array_), to, length, static_cast<jlong*>(source));
      case kFloats:
        return env_->SetFloatArrayRegion(static_cast<jfloatArray>(array_), to, length, static_cast<jfloat*>(source));
      case kDoubles:
        return env_->SetDoubleArrayRegion(static_cast<jdoubleArray>(array_), to, length, static_cast<jdouble*>(source));
      default:
        return;
    }
  }

 private:
  JNIEnv* env_;
  jobject array_;
  jint type_;
};

// Its memory follows it.
struct Session {
  jint instructionSet;
  Order order;
  jint keyType;
  jint valueType;
  bool asRows;
  size_t bytes;
  PassSpace pass;
  Upcoming arrays;  // Where they began, if the sort is long enough to ask.

  Upcoming upcoming(size_t key, size_t value) const {
    return {arrays.keys == 0 ? 0 : arrays.keys + key * widthOf(keyType),
            arrays.values == 0 ? 0 : arrays.values + value * widthOf(valueType)};
  }

  const Kernels& keyKernels() const { return kernelsFor(instructionSet, keyType); }

  Carver memory() { return {this + 1, bytes}; }
};

// NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds the address.
Session& sessionAt(jlong address) { return *reinterpret_cast<Session*>(address); }

// Throws in Java, before anything has moved, if the plan gave a session too little.
bool require(JNIEnv* env, const Carver& memory) {
  if (!memory.fits()) {
    if (jclass exception = env->FindClass("java/lang/IllegalStateException"); exception != nullptr) {
      env->ThrowNew(exception, "cpu: the kernels were given too little memory");
    }
  }
  return memory.fits();
}

jint bestInstructionSet(JNIEnv* /*env*/, jclass /*owner*/) {
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("popcnt")) {
    return kNone;
  }
  const bool hasAvx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                         __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return hasAvx512 ? kHasAvx512 : kHasAvx2;
}

void sortShort(JNIEnv* env, jclass /*owner*/, jint instructionSet, jint order, jint type, jobject array, jint from,
               jint length) {
  // Enough for Kernels.SHORT_LENGTH, and a fifth of the stack that the JVM keeps for native code.
  char stack[16 << 10];
  const Array keys(env, array, type);
  Carver memory(stack, sizeof stack);
  const LocalSpace space = carveLocal(memory, length, 1, keys.width(), false);
  if (require(env, memory)) {
    space.ends[0] = length;
    keys.read(from, length, space.input);
    if (kernelsFor(instructionSet, type).sortKeys(space, unpackOrder(order))) {
      keys.write(from, length, space.words);
    }
  }
}

jlong open(JNIEnv* /*env*/, jclass /*owner*/, jint instructionSet, jint order, jint keyType, jint valueType,
           jboolean asRows, jlong bytes) {
  auto* session = static_cast<Session*>(malloc(bytes));
  if (session != nullptr) {
    *session = {instructionSet,      unpackOrder(order),      keyType, valueType,
                asRows != JNI_FALSE, bytes - sizeof(Session), {},      {}};
  }
  return reinterpret_cast<jlong>(session);
}

void locate(JNIEnv* env, jclass /*owner*/, jlong address, jobject keys, jobject values) {
  Session& session = sessionAt(address);
  session.arrays = {Array(env, keys, session.keyType).address(), Array(env, values, session.valueType).address()};
}

void close(JNIEnv* /*env*/, jclass /*owner*/, jlong address) { free(&sessionAt(address)); }

jboolean sort(JNIEnv* env, jclass /*owner*/, jlong address, jobject keyArray, jint keysFrom, jobject valueArray,
              jint valuesFrom, jint length, jintArray ends, jint segments) {
  Session& session = sessionAt(address);
  const Array keys(env, keyArray, session.keyType);
  Carver memory = session.memory();
  LocalSpace space = carveLocal(memory, length, segments, keys.width(), session.asRows);
  // This bucket's values are read before the next one's keys.
  space.upcoming = session.upcoming(size_t{0} + keysFrom + length, valuesFrom);
  if (length < 2 || !require(env, memory)) {
    return JNI_FALSE;
  }
  space.ends[0] = length;
  if (ends != nullptr) {
    Array(env, ends, kInts).read(0, segments, space.ends);
  }
  keys.read(keysFrom, length, space.input);
  const Kernels& kernels = session.keyKernels();
  if (!(session.asRows ? kernels.orderRows : kernels.sortKeys)(space, session.order)) {
    return JNI_FALSE;
  }
  if (session.asRows) {
    kernels.gather(space);
  }
  keys.write(keysFrom, length, session.asRows ? space.spare : space.words);
  if (session.valueType != kNoArray) {
    const Array values(env, valueArray, session.valueType);
    values.read(valuesFrom, length, space.input);
    kernelsFor(session.instructionSet, session.valueType).gather(space);
    values.write(valuesFrom, length, space.spare);
  }
  return JNI_TRUE;
}

jint partition(JNIEnv* env, jclass /*owner*/, jlong address, jobject array, jint first, jint firstLength, jint second,
               jint secondLength, jlong pivot) {
  Session& session = sessionAt(address);
  const Array keys(env, array, session.keyType);
  Carver memory = session.memory();
  const LocalSpace space = carveLocal(memory, firstLength + secondLength, 1, keys.width(), false);
  if (!require(env, memory)) {
    return 0;
  }
  keys.read(first, firstLength, space.input);
  keys.read(second, secondLength, advance(space.input, firstLength * keys.width()));
  const size_t lows = session.keyKernels().partition(space, session.order, pivot);
  keys.write(first, firstLength, space.words);
  keys.write(second, secondLength, space.words, firstLength);
  return static_cast<jint>(lows);
}

void beginPass(JNIEnv* env, jclass /*owner*/, jlong address, jint buckets, jint blockLength, jlong low, jlong high,
               jint shift, jshortArray table, jint digits) {
  Session& session = sessionAt(address);
  Carver memory = session.memory();
  auto* tableCopy = table == nullptr ? nullptr : memory.take<int16_t>(digits * sizeof(int16_t));
  session.pass = carvePass(memory, buckets, blockLength, widthOf(session.keyType), widthOf(session.valueType));
  session.pass.lowCode = low;
  session.pass.highCode = high;
  session.pass.shift = shift;
  session.pass.table = tableCopy;
  if (require(env, memory) && table != nullptr) {
    env->GetShortArrayRegion(table, 0, digits, tableCopy);
  }
}

jlong distribute(JNIEnv* env, jclass /*owner*/, jlong address, jobject keyArray, jobject valueArray, jint valuesShift,
                 jint from, jint length, jint to, jint room, jshortArray owners, jint firstSlot) {
  Session& session = sessionAt(address);
  PassSpace& pass = session.pass;
  const Kernels& kernels = session.keyKernels();
  const Array keys(env, keyArray, session.keyType);
  const Array values(env, valueArray, session.valueType);
  const auto blockLength = static_cast<jint>(pass.blockLength);
  jint taken = 0;
  jint blocks = 0;
  while (taken < length && blocks < room) {
    const jint batch =
        length - taken < static_cast<jint>(kBatchLength) ? length - taken : static_cast<jint>(kBatchLength);
    keys.read(from + taken, batch, pass.keys);
    values.read(from + taken + valuesShift, batch, pass.values);
    const size_t ahead = 2 * kBatchLength + from + taken;
    pass.upcoming = session.upcoming(ahead, ahead + valuesShift);
    kernels.classify(pass, session.order, batch);
    jshort filled[kBatchLength];
    const jint before = blocks;
    Stop stop{0, -1};
    while (stop.next < static_cast<size_t>(batch) && blocks < room) {
      stop = kernels.distribute(pass, stop.next, batch);
      if (stop.fullBucket >= 0) {
        const jint place = to + blocks * blockLength;
        keys.write(place, blockLength, pass.keyBlocks, stop.fullBucket * pass.blockLength);
        values.write(place + valuesShift, blockLength, pass.valueBlocks, stop.fullBucket * pass.blockLength);
        filled[blocks++ - before] = static_cast<jshort>(stop.fullBucket);
      }
    }
    if (blocks > before) {
      env->SetShortArrayRegion(owners, firstSlot + before, blocks - before, filled);
    }
    taken += static_cast<jint>(stop.next);
  }
  return jlong{blocks} << 32 | taken;
}

jint buffered(JNIEnv* /*env*/, jclass /*owner*/, jlong address, jint bucket) {
  const PassSpace& pass = sessionAt(address).pass;
  return static_cast<jint>(pass.cursors[bucket] - bucket * pass.blockLength);
}

void drain(JNIEnv* env, jclass /*owner*/, jlong address, jobject keys, jobject values, jint valuesShift, jint bucket,
           jint to, jint length) {
  const Session& session = sessionAt(address);
  const size_t first = session.pass.cursors[bucket] -= length;
  Array(env, keys, session.keyType).write(to, length, session.pass.keyBlocks, first);
  Array(env, values, session.valueType).write(to + valuesShift, length, session.pass.valueBlocks, first);
}

template <class Function>
JNINativeMethod method(const char* name, const char* signature, Function* function) {
  return {const_cast<char*>(name), const_cast<char*>(signature), reinterpret_cast<void*>(function)};
}

}  // namespace
}  // namespace hrs

// Registers every method now. The JVM would else look each up on its first call, which allocates.
extern "C" JNIEXPORT jint JNI_OnLoad(JavaVM* vm, void* /*reserved*/) {
#define HRS_OBJECT "Ljava/lang/Object;"
  const JNINativeMethod methods[] = {
      hrs::method("bestInstructionSet", "()I", hrs::bestInstructionSet),
      hrs::method("sortShort", "(III" HRS_OBJECT "II)V", hrs::sortShort),
      hrs::method("open", "(IIIIZJ)J", hrs::open),
      hrs::method("locate", "(J" HRS_OBJECT HRS_OBJECT ")V", hrs::locate),
      hrs::method("close", "(J)V", hrs::close),
      hrs::method("sort", "(J" HRS_OBJECT "I" HRS_OBJECT "II[II)Z", hrs::sort),
      hrs::method("partition", "(J" HRS_OBJECT "IIIIJ)I", hrs::partition),
      hrs::method("beginPass", "(JIIJJI[SI)V", hrs::beginPass),
      hrs::method("distribute", "(J" HRS_OBJECT HRS_OBJECT "IIIII[SI)J", hrs::distribute),
      hrs::method("buffered", "(JI)I", hrs::buffered),
      hrs::method("drain", "(J" HRS_OBJECT HRS_OBJECT "IIII)V", hrs::drain),
  };
  JNIEnv* env = nullptr;
  if (vm->GetEnv(reinterpret_cast<void**>(&env), JNI_VERSION_10) != JNI_OK) {
    return JNI_ERR;
  }
  jclass owner = env->FindClass("io/hrs/cpunative/internal/Jni");
  const bool registered =
      owner != nullptr && env->RegisterNatives(owner, methods, sizeof methods / sizeof *methods) == JNI_OK;
  return registered ? JNI_VERSION_10 : JNI_ERR;
}
