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
    X(MemberName, "java/lang/invoke/MemberName")

#define KNOWN_FIELDS(X) \
    X(Class, classLoader) X(Class, module) X(Class, componentType) X(Class, classData) X(Class, name) \
    X(String, value) X(String, coder) \
    X(ClassLoader, unnamedModule) X(ClassLoader, parallelLockMap) X(ClassLoader, nameAndId) X(ClassLoader, parent) \
    X(Thread, name) X(Thread, priority) X(Thread, daemon) X(Thread, interrupted) X(Thread, eetop) X(Thread, tid) \
    X(Thread, stackSize) X(Thread, threadStatus) X(Thread, parkBlocker) \
    X(Throwable, backtrace) X(Throwable, depth) X(Throwable, detailMessage) X(Throwable, cause) \
    X(Reference, referent) X(Reference, discovered) X(Reference, next) X(SoftReference, timestamp) \
    X(MethodHandle, form) X(LambdaForm, vmentry) \
    X(MemberName, clazz) X(MemberName, name) X(MemberName, type) X(MemberName, flags)
/* clang-format on */

typedef struct {
#define X(Name, path) Class *Name;
    KNOWN_CLASSES(X)
    KNOWN_LATE_CLASSES(X)
#undef X
#define X(Owner, name) uint32_t Owner##_##name; /* an offset, such as known.String_value */
    KNOWN_FIELDS(X)
#undef X
    Class *byte_array, *object_array;
} Known;

extern Known known;

/* Instances of Class, ClassLoader, Module and MemberName have one pointer of the VM's own, just after the
 * header: to the Class, the Loader, the Module, and the Method or Field. */
#define VM_POINTER(object, Type) FIELD(object, sizeof(Object), Type *)

/* Whether a class of the boot loader by this name declares that pointer. */
bool known_has_vm_pointer(Symbol name);

/* Fills in what a class just defined by the boot loader contributes. */
void known_notice(Class *klass);
