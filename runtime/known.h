/* runtime/known.h: the classes and fields of the JDK that the VM itself uses often. Found by name, because
 * updates of the JDK move them. */
#pragma once
#include "runtime/field.h"

/* clang-format off */
#define KNOWN_CLASSES(X) \
    X(Object, "java/lang/Object") \
    X(Class, "java/lang/Class") \
    X(String, "java/lang/String") \
    X(Cloneable, "java/lang/Cloneable") \
    X(Serializable, "java/io/Serializable") \
    X(ClassLoader, "java/lang/ClassLoader") \
    X(Module, "java/lang/Module") \
    X(Thread, "java/lang/Thread") \
    X(Throwable, "java/lang/Throwable") \
    X(Error, "java/lang/Error") \
    X(LinkageError, "java/lang/LinkageError") \
    X(Reference, "java/lang/ref/Reference") \
    X(SoftReference, "java/lang/ref/SoftReference")

/* Classes that are loaded on first need; their offsets hold once an instance exists. */
#define KNOWN_LATE_CLASSES(X) \
    X(MethodHandle, "java/lang/invoke/MethodHandle") \
    X(VarHandle, "java/lang/invoke/VarHandle") \
    X(LambdaForm, "java/lang/invoke/LambdaForm") \
    X(MemberName, "java/lang/invoke/MemberName") \
    X(ThreadFields, "java/lang/Thread$FieldHolder") \
    X(BaseVirtualThread, "java/lang/BaseVirtualThread") \
    X(VirtualThread, "java/lang/VirtualThread") \
    X(Continuation, "jdk/internal/vm/Continuation")

#define KNOWN_FIELDS(X) \
    X(Class, classLoader) X(Class, module) X(Class, componentType) X(Class, classData) X(Class, name) \
    X(String, value) X(String, coder) \
    X(ClassLoader, unnamedModule) X(ClassLoader, parallelLockMap) X(ClassLoader, nameAndId) X(ClassLoader, parent) \
    X(Thread, name) X(Thread, interrupted) X(Thread, eetop) X(Thread, tid) X(Thread, parkBlocker) \
    X(Throwable, backtrace) X(Throwable, depth) X(Throwable, detailMessage) X(Throwable, cause) \
    X(Reference, referent) X(Reference, discovered) X(Reference, next) X(SoftReference, timestamp) \
    X(MethodHandle, form) X(LambdaForm, vmentry) \
    X(MemberName, clazz) X(MemberName, name) X(MemberName, type) X(MemberName, flags)

/* Fields that only later releases have. The offset of a missing one is 0. */
#define KNOWN_NEWER_FIELDS(X) \
    X(Class, modifiers) X(Class, primitive) X(Class, protectionDomain) X(Thread, holder) \
    X(Continuation, tail) X(VirtualThread, state) \
    X(VirtualThread, notified) X(VirtualThread, timeout) X(VirtualThread, onWaitingList) X(VirtualThread, next)

/* Fields that are in Thread on 17, and in Thread.holder from 21 on. Read them with THREAD_FIELD. */
#define KNOWN_THREAD_FIELDS(X) \
    X(Thread, priority) X(Thread, daemon) X(Thread, stackSize) X(Thread, threadStatus) X(Thread, group)
/* clang-format on */

typedef struct {
#define X(Name, path) Class *Name;
    KNOWN_CLASSES(X)
    KNOWN_LATE_CLASSES(X)
#undef X
#define X(Owner, name) uint32_t Owner##_##name; /* an offset, such as known.String_value */
    KNOWN_FIELDS(X)
    KNOWN_NEWER_FIELDS(X)
    KNOWN_THREAD_FIELDS(X)
#undef X
    Class *byte_array, *object_array;
} Known;

extern Known known;

/* The object that has the KNOWN_THREAD_FIELDS of a java.lang.Thread. NULL for a virtual thread that has a
 * continuation, and for a thread whose constructor has yet to run. */
static inline Object *known_thread_fields(Object *thread)
{
    return known.Thread_holder ? FIELD(thread, known.Thread_holder, Object *) : thread;
}

#define THREAD_FIELD(thread, name, Type) FIELD(known_thread_fields(thread), known.Thread_##name, Type)

/* Whether object is a virtual thread, of either kind. */
static inline bool known_is_virtual_thread(const Object *object)
{
    return known.BaseVirtualThread && class_is_subtype(object->klass, known.BaseVirtualThread);
}

/* Instances of a few classes have one pointer of the VM's own, just after the header: a Class, a ClassLoader
 * or a Module to its namesake in C, a MemberName or a ResolvedMethodName to its Method or Field, and a
 * Continuation to its keeper. */
#define VM_POINTER(object, Type) (*(Type **)((Object *)(object) + 1))

/* Whether a class of the boot loader by this name declares that pointer. */
bool known_has_vm_pointer(Symbol name);

/* Fills in what a class just defined by the boot loader contributes. */
void known_notice(Class *klass);
