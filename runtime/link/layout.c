/* runtime/link/layout.c: building Class records. */
#include "runtime/link/layout.h"
#include "classfile/descriptor.h"
#include "runtime/heap/heap.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/link/module.h"
#include "runtime/link/select.h"
#include <string.h>

/* Each list that is merged has no repeats, so only the first `before` entries can be the same. */
static void add_superinterfaces(Class *klass, Class *const *interfaces, size_t count)
{
    uint32_t before = klass->superinterface_count;
    for (size_t i = 0; i < count; i++) {
        uint32_t at = 0;
        while (at < before && klass->superinterfaces[at] != interfaces[i])
            at++;
        if (at == before)
            klass->superinterfaces[klass->superinterface_count++] = interfaces[i];
    }
}

static void collect_superinterfaces(Class *klass)
{
    const Class *super = klass->super;
    size_t inherited = super ? super->superinterface_count : 0, most = inherited;
    if (super && !klass->interface_count) {
        klass->superinterfaces = super->superinterfaces;
        klass->superinterface_count = super->superinterface_count;
        return;
    }
    for (unsigned i = 0; i < klass->interface_count; i++)
        most += 1 + klass->interfaces[i]->superinterface_count;
    klass->superinterfaces = permanent_alloc(most * sizeof(Class *));
    for (unsigned i = 0; i < klass->interface_count; i++) {
        const Class *direct = klass->interfaces[i];
        add_superinterfaces(klass, &klass->interfaces[i], 1);
        add_superinterfaces(klass, direct->superinterfaces, direct->superinterface_count);
    }
    if (super)
        add_superinterfaces(klass, super->superinterfaces, inherited);
}

static Class *new_class(Class *super, Class **interfaces, unsigned interface_count,
                        uint32_t own_vtable_entries)
{
    uint32_t vtable_length = (super ? super->vtable_length : 0) + own_vtable_entries;
    Class *klass = permanent_alloc(sizeof(Class) + vtable_length * sizeof(Method *));
    klass->vtable_length = vtable_length;
    klass->super = super;
    klass->interfaces = interfaces;
    klass->interface_count = (uint16_t)interface_count;
    klass->display_index = DISPLAY_SIZE;
    if (super)
        memcpy(klass->display, super->display, sizeof klass->display);
    collect_superinterfaces(klass);
    return klass;
}

/* ---- Methods ---- */

static bool can_be_overridden(const ClassFile *file, const MemberInfo *method)
{
    return !(method->access & (ACC_STATIC | ACC_PRIVATE | ACC_FINAL)) &&
           !(file->access & (ACC_FINAL | ACC_INTERFACE)) && method->name[0] != '<';
}

static void build_methods(Class *klass)
{
    const ClassFile *file = &klass->file;
    uint32_t next_index = klass->super ? klass->super->vtable_length : 0;
    Instruction *first_entry = interpreter_first_entry();
    klass->method_count = file->method_count;
    klass->methods = permanent_alloc(file->method_count * sizeof(Method));
    for (unsigned i = 0; i < file->method_count; i++) {
        const MemberInfo *info = &file->methods[i];
        klass->methods[i] = (Method){
            .entry = first_entry,
            .vtable_index = can_be_overridden(file, info) ? next_index++ : NO_VTABLE_INDEX,
            .argument_slots =
                (uint16_t)(descriptor_parameter_slots(info->descriptor) + !(info->access & ACC_STATIC)),
            .access = info->access,
            .owner = klass,
            .name = info->name,
            .descriptor = info->descriptor,
            .info = info,
        };
    }
}

/* An empty finalize, such as Object's, is not worth a Finalizer. */
static bool find_finalizer(const Class *klass)
{
    const Method *method = class_declared_method(klass, symbol_of("finalize"), symbol_void_descriptor);
    if (!method || (method->access & ACC_STATIC))
        return klass->super && klass->super->has_finalizer;
    return !method->info->code_offset || method_code(method).length > 1;
}

/* ---- Fields ---- */

enum { REFERENCES = 0 }; /* in place of a size */

static unsigned group_of(const Field *field)
{
    return type_is_reference(field->descriptor[0]) ? REFERENCES : type_size(field->descriptor[0]);
}

/* Places the static or the instance fields from offset on, each at a multiple of its size, and returns the
 * end. References come first and sizes go down, which leaves a gap only at the start; small fields
 * fill that. */
static uint32_t place_fields(Class *klass, unsigned static_flag, uint32_t offset)
{
    static const unsigned groups[] = {REFERENCES, 8, 4, 2, 1};
    uint32_t gap = offset, gap_end = ALIGN_UP(offset, 8), end = gap_end;
    for (size_t g = 0; g < COUNT_OF(groups); g++) {
        uint32_t size = groups[g] == REFERENCES ? sizeof(Object *) : groups[g];
        for (Field *field = klass->fields; field < klass->fields + klass->field_count; field++) {
            if ((field->access & ACC_STATIC) != static_flag || group_of(field) != groups[g])
                continue;
            uint32_t *place = ALIGN_UP(gap, size) + size <= gap_end ? &gap : &end;
            field->offset = ALIGN_UP(*place, size);
            *place = field->offset + size;
        }
    }
    return end == gap_end ? gap : end;
}

static Strength find_strength(const Class *klass)
{
    static const char *const names[] = {
        [STRENGTH_SOFT] = "java/lang/ref/SoftReference",
        [STRENGTH_WEAK] = "java/lang/ref/WeakReference",
        [STRENGTH_FINAL] = "java/lang/ref/FinalReference",
        [STRENGTH_PHANTOM] = "java/lang/ref/PhantomReference",
    };
    if (!klass->super)
        return STRENGTH_STRONG;
    for (int strength = STRENGTH_SOFT; klass->super == known.Reference && strength <= STRENGTH_PHANTOM;
         strength++)
        if (strcmp(klass->name, names[strength]) == 0)
            return strength;
    return klass->super->strength;
}

static void list_references(Class *klass)
{
    const Class *super = klass->super;
    uint32_t inherited = super ? super->reference_count : 0, own = 0;
    for (const Field *field = klass->fields; field < klass->fields + klass->field_count; field++)
        if (group_of(field) == REFERENCES)
            ++*(field->access & ACC_STATIC ? &klass->static_reference_count : &own);

    klass->reference_offsets = permanent_alloc((inherited + own) * sizeof(uint32_t));
    for (uint32_t i = 0; i < inherited; i++)
        if (!klass->strength || super->reference_offsets[i] != known.Reference_referent)
            klass->reference_offsets[klass->reference_count++] = super->reference_offsets[i];
    for (const Field *field = klass->fields; field < klass->fields + klass->field_count; field++)
        if (group_of(field) == REFERENCES && !(field->access & ACC_STATIC))
            klass->reference_offsets[klass->reference_count++] = field->offset;
}

static void build_fields(Class *klass)
{
    const ClassFile *file = &klass->file;
    klass->field_count = file->field_count;
    klass->fields = permanent_alloc(file->field_count * sizeof(Field));
    for (unsigned i = 0; i < file->field_count; i++) {
        const MemberInfo *info = &file->fields[i];
        klass->fields[i] = (Field){klass, info->name, info->descriptor, info, 0, info->access};
    }
    uint32_t start = klass->super ? klass->super->fields_end : sizeof(Object);
    if (klass->loader == &boot_loader && klass->super == known.Object && known_has_vm_pointer(klass->name))
        start += sizeof(void *);
    klass->fields_end = place_fields(klass, 0, start);
    size_t cell_size;
    klass->size_class = (uint8_t)heap_size_class(klass->fields_end, &cell_size);
    klass->instance_size = (uint32_t)cell_size;
    klass->statics = permanent_alloc(place_fields(klass, ACC_STATIC, 0));
    klass->strength = find_strength(klass);
    list_references(klass);
}

/* ---- The three kinds of class ---- */

Class *layout_class(const ClassFile *file, Loader *loader, Class *super, Class **interfaces)
{
    uint32_t overridable = 0;
    for (unsigned i = 0; i < file->method_count; i++)
        overridable += can_be_overridden(file, &file->methods[i]);
    Class *klass = new_class(super, interfaces, file->interface_count, overridable);
    klass->file = *file;
    klass->name = file->name;
    klass->access = file->access;
    klass->loader = loader;
    klass->resolved = permanent_alloc(file->constant_count * sizeof(void *));
    klass->resolved[file->this_class] = klass;
    unsigned depth = super ? super->display_index + 1u : 0;
    if (!class_is_interface(klass) && depth < DISPLAY_SIZE) {
        klass->display_index = (uint8_t)depth;
        klass->display[depth] = klass;
    }
    build_fields(klass);
    build_methods(klass);
    klass->has_finalizer = find_finalizer(klass);
    klass->finalizer_in_line = klass->has_finalizer || (super && super->finalizer_in_line);
    return klass;
}

Class *layout_array_class(Class *component)
{
    static Class *interfaces[2];
    if (!interfaces[0]) { /* the first array class is made before there is a second thread */
        interfaces[0] = known.Cloneable;
        interfaces[1] = known.Serializable;
    }
    Class *klass = new_class(known.Object, interfaces, COUNT_OF(interfaces), 0);
    Text name = {0};
    text_append(&name, "[", 1);
    class_print_descriptor(&name, component);
    klass->name = symbol_of_text(&name);
    klass->access = (component->access & ACC_PUBLIC) | ACC_ABSTRACT | ACC_FINAL;
    klass->component = component;
    klass->element_size = (uint8_t)type_size(class_type(component));
    klass->loader = component->loader;
    klass->package = component->package;
    klass->state = CLASS_INITIALIZED;
    return klass;
}

Class *layout_primitive_class(char type)
{
    Class *klass = new_class(NULL, NULL, 0, 0);
    klass->name = symbol_of(type_keyword(type));
    klass->access = ACC_PUBLIC | ACC_ABSTRACT | ACC_FINAL;
    klass->primitive = type;
    klass->loader = &boot_loader;
    klass->package = known.Object->package;
    klass->state = CLASS_INITIALIZED;
    return klass;
}
