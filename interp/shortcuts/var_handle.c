/* interp/shortcuts/var_handle.c: a VarHandle on an instance field or an array of ints, longs or references.
 *
 * The library reaches Unsafe through four or five frames. A site here checks that the handle is of the class
 * that it first saw and that nothing would throw, and then does the access itself. Otherwise it declines.
 * A run that a tool watches has no such sites. */
#include "classfile/descriptor.h"
#include "interp/shortcuts/shortcuts.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include <string.h>

typedef enum {
    GET,
    SET_RELEASE,
    SET_VOLATILE,
    COMPARE_AND_SET,
    COMPARE_AND_EXCHANGE,
    GET_AND_SET,
    GET_AND_ADD
} Action;

/* By how the name of the access mode starts. A stronger order than was asked for is always allowed. */
static const struct {
    const char *prefix;
    Action action;
    int values;
} modes[] = {
    {"getAndSet", GET_AND_SET, 1},
    {"getAndAdd", GET_AND_ADD, 1},
    {"get", GET, 0},
    {"setVolatile", SET_VOLATILE, 1},
    {"set", SET_RELEASE, 1},
    {"compareAndSet", COMPARE_AND_SET, 2},
    {"weakCompareAndSet", COMPARE_AND_SET, 2},
    {"compareAndExchange", COMPARE_AND_EXCHANGE, 2},
};

typedef struct {
    CallSite site;
    const Class *handle_class;
    const Class *result_class; /* that a reference must be cast to, or NULL */
    Action action;
    int values;
    char type; /* 'I', 'J' or 'L' */
    bool is_array;
    uint32_t exact, holder_type, value_type, field_offset; /* offsets of the handle's fields */
} HandleSite;

static const Class *class_in(const Object *handle, uint32_t offset)
{
    return class_of_mirror(FIELD(handle, offset, Object *));
}

/* The variable that the coordinates name. Its holder is NULL if they are wrong. */
static Variable locate(const HandleSite *site, const Object *handle, const Slot *coordinates)
{
    const Variable nowhere = {NULL};
    Object *holder = coordinates[0].ref;
    if (!holder)
        return nowhere;
    if (!site->is_array)
        return class_is_subtype(holder->klass, class_in(handle, site->holder_type))
                   ? (Variable){holder, (size_t)FIELD(handle, site->field_offset, int64_t), site->type}
                   : nowhere;
    const Class *array_class = site->type == 'L' ? class_in(handle, site->holder_type)
                                                 : loader_primitive_class(site->type)->array_class;
    if (holder->klass != array_class || (uint32_t)coordinates[1].i >= (uint32_t)array_length(holder))
        return nowhere;
    return site->type == 'I' ? variable_in_array(holder, 'I', coordinates[1].i)
                             : variable_in_array(holder, 'J', coordinates[1].i);
}

static bool references_fit(const HandleSite *site, const Class *variable_class, const Slot *values)
{
    for (int i = 0; i < site->values; i++)
        if (values[i].ref && !class_is_subtype(values[i].ref->klass, variable_class))
            return false;
    return !site->result_class || site->action == GET || class_is_subtype(variable_class, site->result_class);
}

/* type is a constant in each call, so each becomes a switch over single instructions. */
ALWAYS_INLINE Slot act(Action action, Variable place, char type, Slot first, Slot second)
{
    Variable variable = {place.holder, place.offset, type};
    switch (action) {
    case GET: return variable_load(variable, ORDER_VOLATILE);
    case SET_RELEASE: variable_store(variable, ORDER_RELEASE, first); return SLOT_VOID;
    case SET_VOLATILE: variable_store(variable, ORDER_VOLATILE, first); return SLOT_VOID;
    case COMPARE_AND_SET: {
        Slot found = variable_update(variable, ACCESS_COMPARE_AND_EXCHANGE, second, first);
        return slot_int(type == 'I' ? found.i == first.i : found.l == first.l);
    }
    case COMPARE_AND_EXCHANGE: return variable_update(variable, ACCESS_COMPARE_AND_EXCHANGE, second, first);
    case GET_AND_SET: return variable_update(variable, ACCESS_EXCHANGE, first, SLOT_VOID);
    default: return variable_update(variable, ACCESS_ADD, first, SLOT_VOID);
    }
}

static bool access_variable(Thread *self, const CallSite *call, Slot *arguments)
{
    const HandleSite *site = (const HandleSite *)call;
    const Object *handle = arguments[0].ref;
    if (!handle || handle->klass != site->handle_class || FIELD(handle, site->exact, uint8_t))
        return false;
    Variable variable = locate(site, handle, arguments + 1);
    const Slot *values = arguments + 2 + site->is_array;
    if (!variable.holder ||
        (site->type == 'L' && !references_fit(site, class_in(handle, site->value_type), values)))
        return false;
    Slot first = site->values > 0 ? values[0] : SLOT_VOID;
    Slot second = site->values > 1 ? values[type_slots(site->type)] : SLOT_VOID;
    Slot result = site->type == 'I'   ? act(site->action, variable, 'I', first, second)
                  : site->type == 'J' ? act(site->action, variable, 'J', first, second)
                                      : act(site->action, variable, 'L', first, second);
    if (site->result_class && result.ref && !class_is_subtype(result.ref->klass, site->result_class))
        return false; /* it was only a read */
    arguments[0] = result;
    return true;
}

/* ---- Linking ---- */

/* From a name such as java/lang/invoke/VarHandleInts$FieldInstanceReadWrite. */
static bool recognize_handle(HandleSite *site, const Class *klass)
{
    static const char *const families[] = {"Ints$", "Longs$", "References$"};
    const char *name = klass->name + strlen("java/lang/invoke/VarHandle");
    if (!starts_with(klass->name, "java/lang/invoke/VarHandle"))
        return false;
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (starts_with(name, families[i]))
            site->type = "IJL"[i];
    site->is_array = site->type && strcmp(strchr(name, '$'), "$Array") == 0;
    if (!site->type || (!site->is_array && strcmp(strchr(name, '$'), "$FieldInstanceReadWrite") != 0))
        return false;
    site->handle_class = klass;
    site->exact = class_field_offset(klass, "exact");
    if (!site->is_array)
        site->field_offset = class_field_offset(klass, "fieldOffset");
    if (!site->is_array || site->type == 'L')
        site->holder_type = class_field_offset(klass, site->is_array ? "arrayType" : "receiverType");
    if (site->type == 'L')
        site->value_type = class_field_offset(klass, site->is_array ? "componentType" : "fieldType");
    return true;
}

static char erased(const char *type)
{
    return (char)(type_is_reference(*type) ? 'L' : *type);
}

/* Whether the call needs no conversion but casts. */
static bool recognize_descriptor(HandleSite *site, Class *from, const char *descriptor)
{
    const char *type = descriptor + 1;
    for (int i = 0; i < 1 + site->is_array + site->values; i++, type = descriptor_next(type))
        if (erased(type) != (i == 0 ? 'L' : i == 1 && site->is_array ? 'I' : site->type))
            return false;
    if (*type++ != ')' || (site->action == GET_AND_ADD && site->type == 'L'))
        return false;
    if (*type == 'V')
        return true;
    if (site->action == SET_RELEASE || site->action == SET_VOLATILE)
        return false;
    if (*type == 'L') /* linking the general way has loaded it */
        site->result_class = loader_find_loaded(from->loader, symbol_intern(type + 1, strlen(type) - 2));
    return *type == (site->action == COMPARE_AND_SET ? 'Z' : site->type) &&
           (*type != 'L' || site->result_class);
}

CallSite *shortcut_var_handle(Class *from, const Method *mode, const Object *handle, CallSite *general)
{
    size_t i = 0;
    while (i < COUNT_OF(modes) && !starts_with(mode->name, modes[i].prefix))
        i++;
    if (i == COUNT_OF(modes) || !handle || starts_with(mode->name, "getAndBitwise"))
        return general;
    HandleSite site = {*general, .action = modes[i].action, .values = modes[i].values};
    if (!recognize_handle(&site, handle->klass) || !recognize_descriptor(&site, from, mode->descriptor))
        return general;
    site.site.shortcut = access_variable;
    return memcpy(permanent_alloc(sizeof site), &site, sizeof site);
}
