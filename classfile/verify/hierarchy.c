/* classfile/verify/hierarchy.c: the questions about types that need other classes.
 * Programs can see which classes are loaded, and may lack those that they never use. So names decide
 * wherever they can, and a class is loaded only where HotSpot would load it. */
#include "classfile/descriptor.h"
#include "classfile/verify/state.h"

#include <string.h>

enum { STEPS_FOR_A_LOAD = 30, STEPS_FOR_A_SUPERCLASS = 2 };

static bool load(Verifier *verifier, Type type, ClassFacts *facts)
{
    const VerifierHost *host = verifier->host;
    if (!verifier_spend(verifier, STEPS_FOR_A_LOAD))
        return false;
    if (type == verifier->this_type) { /* a hidden class cannot be found by its name */
        *facts = host->current;
    } else if (!host->load(host->context, type_name(type), facts)) {
        *verifier->error = (ClassError){0};
        verifier->failed = true;
    }
    return !verifier->failed;
}

static bool go_to_super(Verifier *verifier, ClassFacts *facts)
{
    return verifier_spend(verifier, STEPS_FOR_A_SUPERCLASS) &&
           verifier->host->super(verifier->host->context, *facts, facts);
}

static bool is_subclass(Verifier *verifier, ClassFacts class, ClassFacts of)
{
    while (class.file != of.file)
        if (!go_to_super(verifier, &class))
            return false;
    return true;
}

static Type component(Verifier *verifier, Type array)
{
    verifier_spend(verifier, symbol_length(type_name(array)));
    return type_component(array);
}

static bool is_array_interface(Type type)
{
    return !strcmp(type_name(type), "java/lang/Cloneable") ||
           !strcmp(type_name(type), "java/io/Serializable");
}

/* Any object passes for any interface: invokeinterface checks when it runs. */
bool hierarchy_is_assignable(Verifier *verifier, Type from, Type to)
{
    if (from == to || to == TYPE_TOP)
        return true;
    if (!type_has_name(to) || !type_is_initialized(from))
        return false;
    if (from == TYPE_NULL || to == verifier->object_type || !verifier->host)
        return true;
    if (type_is_array(to)) {
        Type to_component = component(verifier, to);
        return to_component != TYPE_TOP &&
               hierarchy_is_assignable(verifier, component(verifier, from), to_component);
    }
    /* In old files, HotSpot takes an array of primitives for a plain object, and only that one. */
    if (verifier->inferring && type_is_array(from) && type_is_reference(type_name(from)[1]))
        return is_array_interface(to);
    ClassFacts target, source;
    if (!load(verifier, to, &target))
        return false;
    if (target.file->access & ACC_INTERFACE)
        return !type_is_array(from) || verifier->inferring || is_array_interface(to);
    return !type_is_array(from) && load(verifier, from, &source) && is_subclass(verifier, source, target);
}

static Type common_superclass(Verifier *verifier, Type a, Type b)
{
    ClassFacts first, second;
    if (!load(verifier, a, &first) || first.file->access & ACC_INTERFACE || !load(verifier, b, &second))
        return verifier->object_type;
    while (!is_subclass(verifier, second, first) && go_to_super(verifier, &first))
        continue;
    return type_named(first.file->name);
}

Type hierarchy_merge(Verifier *verifier, Type a, Type b)
{
    if (a == b)
        return a;
    if (!type_is_initialized(a) || !type_is_initialized(b))
        return TYPE_TOP;
    if (a == TYPE_NULL || b == TYPE_NULL)
        return a == TYPE_NULL ? b : a;
    Type object = verifier->object_type;
    if (!verifier->host || a == object || b == object || type_is_array(a) != type_is_array(b))
        return object;
    if (!type_is_array(a))
        return common_superclass(verifier, a, b);
    Type merged = hierarchy_merge(verifier, component(verifier, a), component(verifier, b));
    return merged == TYPE_TOP ? object : type_array_of(merged);
}

static bool find_superclass(Verifier *verifier, Symbol name, ClassFacts *facts)
{
    *facts = verifier->host->current;
    while (go_to_super(verifier, facts))
        if (facts->file->name == name)
            return true;
    return false;
}

bool hierarchy_is_interface(Verifier *verifier, Symbol name)
{
    ClassFacts facts;
    return load(verifier, type_named(name), &facts) && (facts.file->access & ACC_INTERFACE);
}

bool hierarchy_is_superclass(Verifier *verifier, Symbol name)
{
    ClassFacts facts;
    return find_superclass(verifier, name, &facts);
}

/* Looks in *holder and then in its superclasses, and leaves there the class that has the member. */
static const MemberInfo *find_member(Verifier *verifier, MemberRef wanted, ClassFacts *holder)
{
    bool method = *wanted.descriptor == '(';
    do {
        const MemberInfo *members = method ? holder->file->methods : holder->file->fields;
        unsigned count = method ? holder->file->method_count : holder->file->field_count;
        verifier_spend(verifier, count / 4);
        for (unsigned i = 0; i < count; i++)
            if (members[i].name == wanted.name && members[i].descriptor == wanted.descriptor)
                return &members[i];
    } while (go_to_super(verifier, holder));
    return NULL;
}

static size_t package_length(Symbol name)
{
    const char *slash = strrchr(name, '/');
    return slash ? (size_t)(slash - name) : 0;
}

static bool is_same_package(ClassFacts a, ClassFacts b)
{
    size_t length = package_length(a.file->name);
    return a.loader == b.loader && length == package_length(b.file->name) &&
           !memcmp(a.file->name, b.file->name, length);
}

void hierarchy_check_protected(Verifier *verifier, MemberRef member, Type receiver)
{
    if (!verifier->host || receiver == verifier->this_type)
        return;
    Symbol owner = type_name(verifier_class_at(verifier, member.owner));
    ClassFacts holder;
    if (!find_superclass(verifier, owner, &holder))
        return;
    const MemberInfo *found = find_member(verifier, member, &holder);
    if (!found || !(found->access & ACC_PROTECTED) || is_same_package(holder, verifier->host->current))
        return;
    if (type_is_array(receiver) && type_named(owner) == verifier->object_type &&
        !strcmp(member.name, "clone"))
        return; /* arrays make it public */
    /* That any object passes for an interface must not open Object's protected methods to interfaces. */
    if (receiver == verifier->object_type ||
        !hierarchy_is_assignable(verifier, receiver, verifier->this_type))
        verifier_mismatch(verifier, verifier->this_type, receiver, "Bad access to protected %s",
                          member.name == symbol_init ? "<init> method" : "data");
}
