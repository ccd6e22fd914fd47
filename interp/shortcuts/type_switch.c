/* interp/shortcuts/type_switch.c: a switch whose cases are all type or record patterns, in place of
 * SwitchBootstraps.typeSwitch.
 *
 * The call takes a value and the index of the case to start from, which is above 0 after a guard has failed.
 * It gives the first case from there that the value is an instance of, the number of cases if there is none,
 * or -1 for null. */
#include "classfile/descriptor.h"
#include "interp/shortcuts/shortcuts.h"
#include "runtime/exception.h"
#include "runtime/link/resolve.h"
#include "runtime/settings.h"

typedef struct {
    CallSite site;
    int32_t count;
    const Class *cases[];
} TypeSwitch;

static bool choose_case(Thread *self, const CallSite *site, Slot *arguments)
{
    const TypeSwitch *choice = (const TypeSwitch *)site;
    const Object *value = arguments[0].ref;
    int32_t index = arguments[1].i;
    if (index < 0 || index > choice->count)
        return throw_new(self, "java/lang/IndexOutOfBoundsException", "Index %d out of bounds for length %d",
                         index, choice->count + 1);
    while (value && index < choice->count && !class_is_subtype(value->klass, choice->cases[index]))
        index++;
    arguments[0] = slot_int(value ? index : -1);
    return true;
}

/* On 17 this is a preview, which is left to the library. 21 takes the value only as an Object. */
static bool has_plain_shape(Thread *self, const DynamicCall *call)
{
    const char *type = call->call.descriptor + 1;
    if (settings.release < 21 || !type_is_reference(*type) || strcmp(descriptor_next(type), "I)I") != 0)
        return false;
    return starts_with(type, "Ljava/lang/Object;") ||
           (settings.release > 21 && shortcut_load_type(self, call->from, type));
}

CallSite *shortcut_type_switch(Thread *self, const DynamicCall *call)
{
    unsigned count = call->bootstrap.argument_count;
    for (unsigned i = 0; i < count; i++)
        if (constant_tag(&call->from->file, dynamic_argument(call, i)) != CONSTANT_Class)
            return NULL;
    if (!has_plain_shape(self, call))
        return NULL;
    TypeSwitch *choice = permanent_alloc(sizeof *choice + count * sizeof(Class *));
    choice->site.shortcut = choose_case;
    choice->count = (int32_t)count;
    for (unsigned i = 0; i < count; i++)
        if ((choice->cases[i] = resolve_class(self, call->from, dynamic_argument(call, i))) == NULL)
            return NULL;
    return &choice->site;
}
