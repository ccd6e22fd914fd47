/* classfile/format/class_checks.c: checks a class, its fields and its methods (JVMS 4.1, 4.5, 4.6).
 * Where old compilers broke a rule, it holds only from the version at which HotSpot enforces it. */
#include "classfile/descriptor.h"
#include "classfile/format/checker.h"

#include <stdlib.h>
#include <string.h>

enum { VISIBILITY = ACC_PUBLIC | ACC_PROTECTED | ACC_PRIVATE };

static bool has_all(unsigned access, unsigned flags)
{
    return (access & flags) == flags;
}

/* These flags where the file has at least that version, otherwise none. */
static unsigned since(const Checker *checker, unsigned version, unsigned flags)
{
    return checker->file->major_version >= version ? flags : 0;
}

static bool refuse_module(Checker *checker, unsigned flags)
{
    return !(flags & since(checker, 53, ACC_MODULE)) ||
           class_error(checker->error, "java/lang/NoClassDefFoundError",
                       "%s is not a class because access_flag ACC_MODULE is set", checker->name);
}

bool format_check_class_access(Checker *checker, unsigned flags)
{
    unsigned access = class_access(checker->file, flags);
    bool legal = access & ACC_INTERFACE
                     ? access & ACC_ABSTRACT && !(access & since(checker, 49, ACC_SUPER | ACC_ENUM))
                     : !(access & since(checker, 49, ACC_ANNOTATION));
    return refuse_module(checker, flags) &&
           ((legal && !has_all(access, ACC_ABSTRACT | ACC_FINAL)) ||
            class_error(checker->error, CLASS_FORMAT_ERROR, "Illegal class modifiers in class %s: 0x%X",
                        checker->name, access));
}

static bool has_one_visibility(unsigned access)
{
    return __builtin_popcount(access & VISIBILITY) <= 1;
}

static bool is_legal_field_access(const Checker *checker, unsigned access)
{
    if (!has_one_visibility(access) || has_all(access, ACC_FINAL | ACC_VOLATILE))
        return false;
    return !(checker->class_access & ACC_INTERFACE) ||
           (has_all(access, ACC_PUBLIC | ACC_STATIC | ACC_FINAL) &&
            !(access & (ACC_TRANSIENT | since(checker, 49, ACC_ENUM))));
}

static bool is_legal_method_access(const Checker *checker, Symbol name, unsigned access)
{
    unsigned version = checker->file->major_version;
    if (checker->class_access & ACC_INTERFACE) {
        if (version < 52 && !has_all(access, ACC_PUBLIC | ACC_ABSTRACT))
            return false;
        if (version < 49)
            return !(access & (ACC_STATIC | ACC_FINAL | ACC_NATIVE));
        if (!(access & (ACC_PUBLIC | ACC_PRIVATE)) || access & (ACC_FINAL | ACC_SYNCHRONIZED | ACC_NATIVE))
            return false;
    }
    unsigned forbidden = 0;
    if (name == symbol_init)
        forbidden = ACC_STATIC | ACC_FINAL | ACC_SYNCHRONIZED | ACC_NATIVE | ACC_ABSTRACT |
                    since(checker, 49, ACC_BRIDGE);
    else if (access & ACC_ABSTRACT)
        forbidden = ACC_PRIVATE | ACC_STATIC | ACC_FINAL | ACC_NATIVE |
                    since(checker, 49, ACC_SYNCHRONIZED | (version < 61 ? ACC_STRICT : 0));
    return has_one_visibility(access) && !(access & forbidden);
}

static bool check_field(Checker *checker, unsigned flags)
{
    checker->access = field_access(flags);
    if (!is_legal_field_access(checker, checker->access))
        return class_error(checker->error, CLASS_FORMAT_ERROR, "Illegal field modifiers in class %s: 0x%X",
                           checker->name, checker->access);
    return format_check_attributes(checker, IN_FIELD);
}

static bool check_method(Checker *checker, Symbol name, unsigned flags)
{
    unsigned access = checker->access = method_access(checker->file, name, flags);
    if (name == symbol_clinit && !(access & ACC_STATIC))
        return format_refuse(checker, "Method <clinit> is not static");
    if (name != symbol_clinit && !is_legal_method_access(checker, name, access))
        return class_error(checker->error, CLASS_FORMAT_ERROR,
                           "Method %s in class %s has illegal modifiers: 0x%X", name, checker->name, access);
    if (name == symbol_init && checker->class_access & ACC_INTERFACE)
        return format_refuse(checker, "Interface cannot have a method named <init>");
    checker->parameter_slots =
        (unsigned)descriptor_parameter_slots(checker->descriptor) + !(access & ACC_STATIC);
    if (checker->parameter_slots > MOST_PARAMETER_SLOTS)
        return format_refuse(checker, "Too many arguments in method signature");
    checker->code_length = 0;
    if (!format_check_attributes(checker, IN_METHOD))
        return false;
    return checker->code_length || access & (ACC_NATIVE | ACC_ABSTRACT) ||
           format_refuse(checker, "Absent Code attribute in method that is not native or abstract");
}

static bool check_members(Checker *checker, bool methods, KeyList *seen)
{
    seen->count = 0;
    for (unsigned count = take_u2(checker); count > 0; count--) {
        unsigned flags = take_u2(checker), name_index = take_u2(checker), descriptor_index = take_u2(checker);
        if (!format_check_name_and_type(checker, name_index, descriptor_index, methods))
            return false;
        Symbol name = constant_utf8(checker->file, name_index);
        checker->descriptor = constant_utf8(checker->file, descriptor_index);
        LIST_ADD(seen, ((Key){(uintptr_t)name, (uintptr_t)checker->descriptor}));
        if (!(methods ? check_method(checker, name, flags) : check_field(checker, flags)))
            return false;
    }
    const Key *twice = keys_find_duplicate(seen);
    return !twice || format_refuse(checker, "Duplicate %s name \"%s\" with signature \"%s\"",
                                   methods ? "method" : "field", (Symbol)(uintptr_t)twice->first,
                                   (Symbol)(uintptr_t)twice->second);
}

/* The name of the class or interface at index, or NULL after an error. */
static Symbol checked_class_name(Checker *checker, unsigned index, const char *role)
{
    if (!format_check_index(checker, index, CONSTANT_Class, role))
        return NULL;
    Symbol name = constant_text(checker->file, index);
    return *name != '[' || format_refuse(checker, "Bad %s name", role) ? name : NULL;
}

static bool check_this_and_super(Checker *checker)
{
    Symbol name = checked_class_name(checker, take_u2(checker), "this class");
    if (!name)
        return false;
    checker->name = name;
    unsigned super_index = take_u2(checker);
    if (super_index == 0 && strcmp(name, "java/lang/Object") == 0)
        return true;
    Symbol super = checked_class_name(checker, super_index, "superclass");
    return super && (!(checker->class_access & ACC_INTERFACE) || strcmp(super, "java/lang/Object") == 0 ||
                     format_refuse(checker, "Interfaces must have java.lang.Object as superclass"));
}

static bool check_interfaces(Checker *checker, KeyList *seen)
{
    for (unsigned count = take_u2(checker); count > 0; count--) {
        Symbol name = checked_class_name(checker, take_u2(checker), "interface");
        if (!name)
            return false;
        LIST_ADD(seen, ((Key){(uintptr_t)name, 0}));
    }
    const Key *twice = keys_find_duplicate(seen);
    return !twice ||
           format_refuse(checker, "Duplicate interface name \"%s\"", (Symbol)(uintptr_t)twice->first);
}

static bool check_class(Checker *checker, KeyList *scratch)
{
    unsigned flags = take_u2(checker);
    checker->class_access = class_access(checker->file, flags);
    if (!refuse_module(checker, flags) || !format_check_pool(checker) ||
        !format_check_class_access(checker, flags) || !check_this_and_super(checker) ||
        !check_interfaces(checker, scratch) || !check_members(checker, false, scratch) ||
        !check_members(checker, true, scratch) || !format_check_attributes(checker, IN_CLASS))
        return false;
    if (checker->bootstrap_methods_needed && !checker->has_bootstrap_methods)
        return format_refuse(checker, "Missing BootstrapMethods attribute");
    return checker->at == checker->end ||
           class_error(checker->error, CLASS_FORMAT_ERROR, "Extra bytes at the end of class file %s",
                       checker->name);
}

bool format_check(const ClassFile *file, size_t body, const char *name, ClassError *error)
{
    Checker checker = {.file = file,
                       .name = name,
                       .error = error,
                       .at = file->bytes + body,
                       .end = file->bytes + file->length,
                       .passed = checked_calloc(file->constant_count, 1)};
    KeyList scratch = {0};
    bool sound = check_class(&checker, &scratch);
    free(scratch.items);
    free(checker.variables.items);
    free(checker.generic_variables.items);
    free(checker.passed);
    return sound;
}
