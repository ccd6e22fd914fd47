/* natives/jni/bridge.c: calls a native method's C function through libffi. */
#include "natives/jni/bridge.h"
#include "classfile/descriptor.h"
#include "natives/jni/blocking.h"
#include "runtime/sched/fibres.h"
#include <ffi.h>
#include <stdlib.h>

enum { LEADING_PARAMETERS = 2 }; /* the JNIEnv, then `this` or the class */

typedef struct JniBinding {
    void *_Atomic function; /* NULL until it is found or registered */
    ffi_cif interface;
    char result;
    ffi_type *parameters[];
} JniBinding;

static ffi_type *ffi_type_of(char type)
{
    switch (type) {
    case 'V': return &ffi_type_void;
    case 'Z': return &ffi_type_uint8;
    case 'B': return &ffi_type_sint8;
    case 'C': return &ffi_type_uint16;
    case 'S': return &ffi_type_sint16;
    case 'I': return &ffi_type_sint32;
    case 'J': return &ffi_type_sint64;
    case 'F': return &ffi_type_float;
    case 'D': return &ffi_type_double;
    default: return &ffi_type_pointer;
    }
}

static JniBinding *binding_new(const Method *method)
{
    unsigned count = LEADING_PARAMETERS + descriptor_parameter_count(method->descriptor);
    JniBinding *binding = checked_calloc(1, sizeof *binding + count * sizeof(ffi_type *));
    ffi_type **parameter = binding->parameters;
    while (parameter < binding->parameters + LEADING_PARAMETERS)
        *parameter++ = &ffi_type_pointer;
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_next(type))
        *parameter++ = ffi_type_of(*type);
    binding->result = *descriptor_result(method->descriptor);
    if (ffi_prep_cif(&binding->interface, FFI_DEFAULT_ABI, count, ffi_type_of(binding->result),
                     binding->parameters) != FFI_OK)
        fatal("libffi cannot call %s%s", method->name, method->descriptor);
    return binding;
}

static JniBinding *binding_of(Method *method)
{
    JniBinding *binding = atomic_load_explicit(&method->jni, memory_order_acquire);
    if (binding)
        return binding;
    JniBinding *made = binding_new(method);
    if (atomic_compare_exchange_strong(&method->jni, &binding, made))
        return made;
    free(made);
    return binding;
}

void bridge_register(Method *method, void *function)
{
    binding_of(method)->function = function;
}

static Slot result_from_c(char type, Slot raw)
{
    if (type_is_reference(type))
        return slot_ref(unwrap((jobject)raw.ref));
    if (type == 'Z')
        return slot_int((uint8_t)raw.i != 0);
    return type_slots(type) == 1 ? slot_int(raw.i) : raw; /* libffi has widened it */
}

typedef struct {
    ffi_cif *interface;
    void *function, *result, **values;
} Call;

static void make_call(void *context)
{
    Call *call = context;
    ffi_call(call->interface, FFI_FN(call->function), call->result, call->values);
}

Slot bridge_call(Thread *self, Slot *arguments)
{
    Method *method = self->frame->method;
    JniBinding *binding = binding_of(method);
    void *function = binding->function;
    if (!function) {
        function = library_find_native(self, method);
        if (!function)
            return SLOT_VOID;
        binding->function = function;
    }

    /* A slot starts with its value whatever the type, and an object's address is a local reference to it. */
    JNIEnv *env = env_of(self);
    void *values[binding->interface.nargs];
    values[0] = &env;
    values[1] = method->access & ACC_STATIC ? (void *)&method->owner->mirror : arguments++;
    for (unsigned i = LEADING_PARAMETERS; i < binding->interface.nargs; i++) {
        const ffi_type *type = binding->parameters[i];
        values[i] = arguments;
        arguments += type == &ffi_type_sint64 || type == &ffi_type_double ? 2 : 1;
    }

    size_t outer_references = self->carrier->local_references.count,
           outer_frames = self->carrier->local_frames;
    LIST_ADD(&self->carrier->local_references, NULL); /* see local_references.h */
    self->carrier->local_frames = 0;

    Slot raw = SLOT_VOID;
    Call call = {&binding->interface, function, &raw, values};
    if (fibres_are_on) {
        blocking_call(self, make_call, &call);
    } else {
        safepoint_leave(self);
        make_call(&call);
        safepoint_return(self);
    }

    self->carrier->local_references.count = outer_references;
    self->carrier->local_frames = outer_frames;
    return self->exception ? SLOT_VOID : result_from_c(binding->result, raw);
}
