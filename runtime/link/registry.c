/* runtime/link/registry.c: the loaders' tables of classes, and the constraints between them. */
#include "runtime/link/registry.h"
#include "runtime/exception.h"
#include "runtime/heap/heap.h"
#include "runtime/known.h"
#include "runtime/link/module.h"
#include <pthread.h>
#include <string.h>

/* Loaders that must agree on a name form a set, as a tree whose root knows the class. */
typedef struct Constraint {
    struct Constraint *parent;
    Class *klass; /* NULL until one of the loaders has loaded it */
} Constraint;

/* For writing all_classes and the loaders' tables. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

bool registry_make_mirror(Thread *self, Class *klass)
{
    Object *mirror = heap_allocate(self, known.Class, known.Class->instance_size);
    if (!mirror)
        return false;
    VM_POINTER(mirror, Class) = klass;
    variable_set_reference(mirror, known.Class_classLoader, klass->loader->object);
    variable_set_reference(mirror, known.Class_module, klass->package->module->object);
    variable_set_reference(mirror, known.Class_componentType,
                           klass->component ? klass->component->mirror : NULL);
    if (known.Class_modifiers) { /* from 25 on, Java answers these from fields */
        SET_FIELD(mirror, known.Class_modifiers, uint16_t, (uint16_t)class_modifiers(klass));
        SET_FIELD(mirror, known.Class_primitive, uint8_t, klass->primitive != 0);
        variable_set_reference(mirror, known.Class_protectionDomain, klass->protection_domain);
    }
    klass->mirror = mirror;
    return true;
}

static void add_to_all_classes(Class *klass)
{
    klass->next = all_classes;
    all_classes = klass;
}

void registry_add_unnamed(Class *klass)
{
    pthread_mutex_lock(&mutex);
    add_to_all_classes(klass);
    pthread_mutex_unlock(&mutex);
}

static Constraint *root_of(Constraint *constraint)
{
    while (constraint && constraint->parent)
        constraint = constraint->parent;
    return constraint;
}

Class *registry_record(Thread *self, Loader *loader, Class *klass, bool is_new)
{
    pthread_mutex_lock(&mutex);
    Class *recorded = table_get(&loader->classes, klass->name);
    Constraint *constraint = root_of(table_get(&loader->constraints, klass->name));
    const Class *required = constraint ? constraint->klass : NULL;
    if (!recorded && (!required || required == klass)) {
        if (constraint)
            constraint->klass = klass;
        if (is_new)
            add_to_all_classes(klass);
        if (is_new && loader == &boot_loader)
            known_notice(klass);
        table_put(&loader->classes, klass->name, klass);
        recorded = klass;
    }
    pthread_mutex_unlock(&mutex);
    if (!recorded && required)
        throw_new(
            self, "java/lang/LinkageError",
            "loader constraint violation: loader %s wants to load %s %s. A different %s with the same name "
            "was previously loaded by %s.",
            loader_name(loader), class_kind(klass), class_java_name(klass), class_kind(required),
            loader_name(required->loader));
    return recorded;
}

static Constraint *constraint_on(Loader *loader, Symbol name)
{
    Constraint *constraint = table_get(&loader->constraints, name);
    if (!constraint) {
        constraint = permanent_alloc(sizeof *constraint);
        constraint->klass = table_get(&loader->classes, name);
        table_put(&loader->constraints, name, constraint);
    }
    return root_of(constraint);
}

static bool constrain(Loader *first, Loader *second, Symbol name)
{
    pthread_mutex_lock(&mutex);
    Constraint *joining = constraint_on(first, name), *joined = constraint_on(second, name);
    bool agree = !joining->klass || !joined->klass || joining->klass == joined->klass;
    if (agree && joining != joined) {
        joining->parent = joined;
        if (joining->klass)
            joined->klass = joining->klass;
    }
    pthread_mutex_unlock(&mutex);
    return agree;
}

Symbol registry_constrain(Loader *first, Loader *second, Symbol descriptor)
{
    for (const char *type = descriptor; first != second && *type; type++) {
        if (*type != 'L')
            continue;
        const char *start = type + 1;
        type = strchr(type, ';');
        if (starts_with(start, "java/")) /* only the JDK may define these */
            continue;
        Symbol name = symbol_intern(start, (size_t)(type - start));
        if (!constrain(first, second, name))
            return name;
    }
    return NULL;
}

bool registry_constrain_overriding(Thread *self, const Class *klass, const Method *own, const Method *other)
{
    Loader *own_loader = own->owner->loader, *other_loader = other->owner->loader;
    Symbol differing = registry_constrain(own_loader, other_loader, own->descriptor);
    return !differing ||
           throw_new(self, "java/lang/LinkageError",
                     "loader constraint violation for class %s: when selecting overriding method '%s' the "
                     "class loader %s and the class loader %s of its super type %s have different Class "
                     "objects for the type %s used in the signature",
                     class_java_name(klass), method_signature(own->owner, own->name, own->descriptor),
                     loader_name(own_loader), loader_name(other_loader), class_java_name(other->owner),
                     differing);
}
