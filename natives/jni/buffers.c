/* natives/jni/buffers.c: JNI's functions for direct buffers. */
#include "natives/jni/functions.h"
#include "runtime/link/loader.h"

static jobject NewDirectByteBuffer(JNIEnv *env, void *address, jlong capacity)
{
    ENTER_JAVA(env);
    if (capacity > INT32_MAX) {
        throw_new(self, "java/lang/IllegalArgumentException", "capacity %lld is too large for a ByteBuffer",
                  (long long)capacity);
        return NULL;
    }
    return local_reference(self, direct_buffer_new(self, address, capacity < 0 ? -1 : (int32_t)capacity));
}

static bool is_direct_buffer(const Object *object)
{
    const Class *direct = loader_find_loaded(&boot_loader, symbol_of("sun/nio/ch/DirectBuffer"));
    return object && direct && class_is_subtype(object->klass, direct);
}

static void *GetDirectBufferAddress(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    const Object *buffer = unwrap(reference);
    return is_direct_buffer(buffer) ? NAMED_FIELD(buffer, buffer->klass, "address", void *) : NULL;
}

static jlong GetDirectBufferCapacity(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    const Object *buffer = unwrap(reference);
    return is_direct_buffer(buffer) ? NAMED_FIELD(buffer, buffer->klass, "capacity", int32_t) : -1;
}

void jni_add_buffers(JniFunctions *table)
{
    PROVIDE(NewDirectByteBuffer);
    PROVIDE(GetDirectBufferAddress);
    PROVIDE(GetDirectBufferCapacity);
}
