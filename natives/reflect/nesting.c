/* natives/reflect/nesting.c: java.lang.Class, on the classes around a class: inner and enclosing ones
 * (JVMS 4.7.6, 4.7.7), nests (4.7.29) and permitted subclasses (4.7.31). */
#include "natives/natives.h"
#include "natives/reflect/values.h"
#include "runtime/exception.h"
#include "runtime/link/access.h"
#include "runtime/link/resolve.h"
#include "runtime/string.h"

/* ---- InnerClasses ---- */

/* Whether an index into from's pool, which may be 0, is for klass. Loads nothing. */
static bool names(const Class *from, unsigned index, const Class *klass)
{
    if (from == klass && index == klass->file.this_class) /* a hidden class has another name */
        return true;
    return index && constant_text(&from->file, index) == klass->name;
}

/* What from's table says about inner; all 0 if nothing. */
static InnerClass row_about(const Class *from, const Class *inner)
{
    const uint8_t *table = classfile_attribute(&from->file, "InnerClasses");
    InnerClass row;
    for (unsigned i = 0; inner_class_at(table, i, &row); i++)
        if (names(from, row.inner, inner))
            return row;
    return (InnerClass){0};
}

EXPORT jobjectArray JVM_GetDeclaredClasses(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Class *klass = unwrap_class(mirror);
    const uint8_t *table = classfile_attribute(&klass->file, "InnerClasses");
    ClassList members = {0};
    InnerClass row;
    for (unsigned i = 0; !self->exception && inner_class_at(table, i, &row); i++)
        if (row.inner && names(klass, row.outer, klass))
            LIST_ADD(&members, resolve_class(self, klass, row.inner));
    return local_reference(self, reflect_class_list(self, &members));
}

EXPORT jclass JVM_GetDeclaringClass(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Class *klass = unwrap_class(mirror);
    unsigned index = row_about(klass, klass).outer;
    Class *outer = index ? resolve_class(self, klass, index) : NULL;
    if (!outer)
        return NULL;
    InnerClass row = row_about(outer, klass);
    if (names(outer, row.outer, outer) && resolve_class(self, outer, row.inner) == klass)
        return local_reference(self, outer->mirror);
    if (!self->exception)
        throw_new(self, "java/lang/IncompatibleClassChangeError",
                  "%s and %s disagree on InnerClasses attribute", class_java_name(outer),
                  class_java_name(klass));
    return NULL;
}

EXPORT jstring JVM_GetSimpleBinaryName(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    const Class *klass = unwrap_class(mirror);
    unsigned name = row_about(klass, klass).name;
    return local_reference(self, name ? string_intern_utf8(self, constant_utf8(&klass->file, name)) : NULL);
}

/* {class, name, descriptor}; the last two are null for a class within an initialiser. */
EXPORT jobjectArray JVM_GetEnclosingMethodInfo(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Class *klass = unwrap_class(mirror);
    const uint8_t *enclosing = classfile_attribute(&klass->file, "EnclosingMethod");
    Class *outer = enclosing ? resolve_class(self, klass, read_u2(enclosing)) : NULL;
    Object *info = outer ? array_new(self, known.object_array, 3) : NULL;
    if (!info)
        return NULL;
    variable_set_element(info, 0, outer->mirror);
    unsigned name_and_type = read_u2(enclosing + 2);
    for (int i = 0; name_and_type && i < 2 && !self->exception; i++) {
        unsigned text = read_u2(constant_info(&klass->file, name_and_type) + 2 * i);
        variable_set_element(info, 1 + i, string_new(self, constant_utf8(&klass->file, text)));
    }
    return local_reference(self, info);
}

/* ---- Nests and sealed classes ---- */

/* Adds the classes of a table of indices, which may be NULL. Leaves out those that cannot be loaded and,
 * where host is given, those of another nest. */
static void add_loadable(Thread *self, Class *from, const uint8_t *table, const Class *host, ClassList *list)
{
    for (unsigned i = 1; table && i <= read_u2(table) && !self->exception; i++) {
        Class *klass = resolve_class(self, from, read_u2(table + 2 * i));
        if (!klass && !exception_is(self, "java/lang/VirtualMachineError"))
            exception_take(self);
        if (klass && class_type(klass) == 'L' && (!host || access_nest_host(self, klass) == host))
            LIST_ADD(list, klass);
    }
}

EXPORT jclass JVM_GetNestHost(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    return local_reference(self, mirror_or_null(access_nest_host(self, unwrap_class(mirror))));
}

EXPORT jobjectArray JVM_GetNestMembers(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Class *host = access_nest_host(self, unwrap_class(mirror));
    if (!host)
        return NULL;
    ClassList members = {0};
    LIST_ADD(&members, host);
    add_loadable(self, host, classfile_attribute(&host->file, "NestMembers"), host, &members);
    return local_reference(self, reflect_class_list(self, &members));
}

EXPORT jobjectArray JVM_GetPermittedSubclasses(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Class *klass = unwrap_class(mirror);
    const uint8_t *table = classfile_attribute(&klass->file, "PermittedSubclasses");
    if (!table)
        return NULL;
    ClassList permitted = {0};
    add_loadable(self, klass, table, NULL, &permitted);
    return local_reference(self, reflect_class_list(self, &permitted));
}
