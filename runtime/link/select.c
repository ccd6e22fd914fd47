/* runtime/link/select.c: method selection. */
#include "runtime/link/select.h"
#include "runtime/exception.h"
#include "runtime/link/registry.h"
#include <stdlib.h>

#define INCOMPATIBLE "java/lang/IncompatibleClassChangeError"

/* The method of klass itself that could be called virtually in place of model. */
static Method *candidate_in(const Class *klass, const Method *model)
{
    Method *method = class_declared_method(klass, model->name, model->descriptor);
    return method && !(method->access & (ACC_STATIC | ACC_PRIVATE)) ? method : NULL;
}

/* JVMS 5.4.5. Both are candidates, and lower's class is upper's or a subclass. */
static bool can_override(const Method *lower, const Method *upper)
{
    if ((upper->access & (ACC_PUBLIC | ACC_PROTECTED)) || lower->owner->package == upper->owner->package)
        return true;
    for (const Class *between = lower->owner->super; between != upper->owner; between = between->super) {
        const Method *middle =
            between->package == upper->owner->package ? candidate_in(between, upper) : NULL;
        if (middle && (middle->access & (ACC_PUBLIC | ACC_PROTECTED)))
            return true;
    }
    return false;
}

SpecificMethods select_maximally_specific(const Class *klass, Symbol name, Symbol descriptor)
{
    const Method model = {.name = name, .descriptor = descriptor};
    LIST(Method *) all = {0};
    for (uint32_t i = 0; i < klass->superinterface_count; i++) {
        Method *method = candidate_in(klass->superinterfaces[i], &model);
        if (method)
            LIST_ADD(&all, method);
    }
    SpecificMethods found = {0};
    for (size_t i = 0; i < all.count; i++) {
        bool overridden = false;
        for (size_t j = 0; j < all.count && !overridden; j++)
            overridden = i != j && class_is_subtype(all.items[j]->owner, all.items[i]->owner);
        if (overridden)
            continue;
        if (all.items[i]->access & ACC_ABSTRACT)
            found.abstract = found.abstract ? found.abstract : all.items[i];
        else
            *(found.concrete ? &found.rival : &found.concrete) = all.items[i];
    }
    free(all.items);
    return found;
}

static Method *refuse_abstract(Thread *self, const Class *receiver, const Method *resolved,
                               const Method *selected)
{
    Text message = {0};
    text_printf(
        &message,
        "Receiver class %s does not define or inherit an implementation of the resolved method '%s%s' of "
        "%s %s.",
        class_java_name(receiver), resolved->access & ACC_ABSTRACT ? "abstract " : "",
        method_signature(NULL, resolved->name, resolved->descriptor), class_kind(resolved->owner),
        class_java_name(resolved->owner));
    if (selected && selected != resolved)
        text_printf(&message, " Selected method is 'abstract %s'.",
                    method_signature(selected->owner, selected->name, selected->descriptor));
    throw_text(self, "java/lang/AbstractMethodError", &message);
    return NULL;
}

/* selected is what the classes had to offer; where that is NULL, a default method may do. */
static Method *finish_selection(Thread *self, const Class *receiver, const Method *resolved, Method *selected)
{
    if (!selected) {
        SpecificMethods found = select_maximally_specific(receiver, resolved->name, resolved->descriptor);
        if (found.concrete && found.rival) {
            throw_new(self, INCOMPATIBLE, "Conflicting default methods: %s.%s %s.%s",
                      found.concrete->owner->name, resolved->name, found.rival->owner->name, resolved->name);
            return NULL;
        }
        selected = found.concrete;
    }
    return selected && !(selected->access & ACC_ABSTRACT)
               ? selected
               : refuse_abstract(self, receiver, resolved, selected);
}

static Method *select_anew(Thread *self, const Class *receiver, Method *resolved)
{
    if (method_is_final(resolved))
        return resolved;
    Method *selected;
    const Class *klass = receiver;
    do {
        selected = candidate_in(klass, resolved);
        if (selected && !can_override(selected, resolved))
            selected = NULL;
    } while (!selected && (klass = klass->super) != NULL);
    if (selected && class_is_interface(resolved->owner) && !(selected->access & ACC_PUBLIC)) {
        throw_new(self, "java/lang/IllegalAccessError", "'%s'",
                  method_signature(receiver, selected->name, selected->descriptor));
        return NULL;
    }
    return finish_selection(self, receiver, resolved, selected);
}

const Selection *select_through(Thread *self, Class *receiver, Class *named, Method *resolved)
{
    const Selection *remembered = selection_find(receiver, named, resolved);
    if (remembered)
        return remembered;
    if (!class_is_subtype(receiver, named)) {
        throw_new(self, INCOMPATIBLE, "Class %s does not implement the requested interface %s",
                  class_java_name(receiver), class_java_name(named));
        return NULL;
    }
    Method *selected = select_anew(self, receiver, resolved);
    if (!selected || !registry_constrain_overriding(self, receiver, selected, resolved))
        return NULL;
    Selection *_Atomic *bucket = &receiver->selections[selection_bucket(resolved)];
    Selection *selection = permanent_alloc(sizeof *selection);
    *selection = (Selection){receiver, selected, resolved, named, *bucket};
    while (!atomic_compare_exchange_weak(bucket, &selection->next, selection))
        continue;
    return selection;
}

Method *select_method(Thread *self, Class *receiver, Method *resolved)
{
    if (class_is_interface(resolved->owner)) {
        const Selection *selection = select_through(self, receiver, resolved->owner, resolved);
        return selection ? selection->selected : NULL;
    }
    if (resolved->vtable_index == NO_VTABLE_INDEX)
        return resolved;
    _Atomic(Method *) *entry = &receiver->vtable[resolved->vtable_index];
    Method *selected = *entry;
    if (selected)
        return selected;
    selected = select_anew(self, receiver, resolved);
    if (!selected || !registry_constrain_overriding(self, receiver, selected, resolved))
        return NULL;
    *entry = selected;
    return selected;
}

Method *select_special(Thread *self, Class *from, Class *named, Method *resolved)
{
    if (resolved->name == symbol_init)
        return resolved;
    bool is_super_call = !class_is_interface(named) && named != from && class_is_subtype(from, named) &&
                         !from->skips_access_checks;
    const Class *start = is_super_call ? from->super : named;
    Method *selected;
    const Class *klass = start;
    do {
        selected = class_declared_method(klass, resolved->name, resolved->descriptor);
        if (selected && ((selected->access & ACC_STATIC) ||
                         (class_is_interface(start) && klass != start && !(selected->access & ACC_PUBLIC))))
            selected = NULL;
    } while (!selected && (klass = klass->super) != NULL);
    if ((selected ? selected : resolved)->access & ACC_ABSTRACT) {
        throw_new(self, "java/lang/AbstractMethodError", "'%s'",
                  method_signature(named, resolved->name, resolved->descriptor));
        return NULL;
    }
    return finish_selection(self, start, resolved, selected);
}
