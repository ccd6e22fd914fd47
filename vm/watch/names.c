/* vm/watch/names.c: naming threads, objects and places. */
#include "vm/watch/names.h"
#include "classfile/descriptor.h"
#include "runtime/interpreter.h"
#include "runtime/link/module.h"
#include "runtime/string.h"
#include "vm/options.h"
#include "vm/properties.h"
#include <pthread.h>
#include <string.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* for writing the tables here */

/* A ReentrantLock is known by the synchronizer inside it, and a Class by its own name. */
static Symbol class_label(const Object *object)
{
    Text label = {0};
    if (object->klass == known.Class)
        text_printf(&label, "%s.class", class_java_name(class_of_mirror(object)));
    else if (is_instance_of(object, "java/util/concurrent/locks/ReentrantLock$Sync"))
        text_printf(&label, "java.util.concurrent.locks.ReentrantLock");
    else if (is_instance_of(object, "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject"))
        text_printf(&label, "java.util.concurrent.locks.Condition");
    else if (class_is_array(object->klass))
        descriptor_print_type(&label, object->klass->name);
    else
        descriptor_print_name(&label, object->klass->file.name);
    return symbol_of_text(&label);
}

Mention *mention(Object *object)
{
    static Table by_address, ordinals;
    pthread_mutex_lock(&mutex);
    Mention *found = table_get(&by_address, object);
    if (!found) {
        found = permanent_alloc(sizeof *found);
        found->object = heap_root_new(NULL, true);
        table_put(&by_address, object, found);
    }
    if (*found->object != object) { /* new, or in the place of one that has been collected */
        Symbol label = class_label(object);
        uintptr_t ordinal = (uintptr_t)table_get(&ordinals, label) + 1;
        table_put(&ordinals, label, (void *)ordinal);
        *found = (Mention){symbol_printf("%s#%zu", label, (size_t)ordinal), found->object};
        *found->object = object;
    }
    pthread_mutex_unlock(&mutex);
    return found;
}

const char *short_name(const char *name)
{
    for (const char *dot; (dot = strchr(name, '.')) != NULL && !starts_with(dot, ".class#");)
        name = dot + 1;
    return name;
}

void print_place(Text *out, const Method *method, unsigned pc)
{
    Symbol source = classfile_source(&method->owner->file);
    int line = method_line(method, pc);
    text_printf(out, "%s.%s(%s", class_java_name(method->owner), method->name,
                method->access & ACC_NATIVE ? "Native Method"
                : source                    ? source
                                            : "Unknown Source");
    if (source && line >= 0)
        text_printf(out, ":%d", line);
    text_printf(out, ")");
}

void print_frame(Text *out, const Frame *frame)
{
    if (frame)
        print_place(out, frame->method, interpreter_pc(frame));
    else
        text_printf(out, "(no Java frame)");
}

const Frame *program_frame(const Thread *thread)
{
    FOR_EACH_FRAME(frame, thread)
        if (method_is_in_program(frame->method))
            return frame;
    return frame_skip_calls(thread->frame, thread->frames_end);
}

const Frame *find_frame(const Thread *thread, const char *class_name, const char *method_name)
{
    FOR_EACH_FRAME(frame, thread)
        if (starts_with(frame->method->name, method_name) &&
            starts_with(frame->method->owner->name, class_name))
            return frame;
    return NULL;
}

bool is_instance_of(const Object *object, const char *class_name)
{
    for (const Class *klass = object ? object->klass : NULL; klass; klass = klass->super)
        if (klass->loader == &boot_loader && strcmp(klass->name, class_name) == 0)
            return true;
    return false;
}

/* The length of the well-formed UTF-8 sequence at bytes, or 0. */
static size_t sequence_length(const uint8_t *bytes, size_t available)
{
    uint8_t lead = bytes[0];
    size_t length = lead < 0x80   ? 1
                    : lead < 0xc2 ? 0
                    : lead < 0xe0 ? 2
                    : lead < 0xf0 ? 3
                    : lead < 0xf5 ? 4
                                  : 0;
    if (length > available)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
    bool is_excluded = (lead == 0xe0 && bytes[1] < 0xa0) || (lead == 0xed && bytes[1] >= 0xa0) ||
                       (lead == 0xf0 && bytes[1] < 0x90) || (lead == 0xf4 && bytes[1] >= 0x90);
    return is_excluded ? 0 : length;
}

void print_json_string(Text *out, const char *chars, size_t length)
{
    text_append(out, "\"", 1);
    for (size_t at = 0, size; at < length; at += size ? size : 1) {
        uint8_t byte = (uint8_t)chars[at];
        size = sequence_length((const uint8_t *)chars + at, length - at);
        if (!size || byte < ' ' || byte == '<' || byte == 0x7f)
            text_printf(out, "\\u%04x", size ? byte : 0xfffd);
        else if (byte == '"' || byte == '\\')
            text_printf(out, "\\%c", byte);
        else
            text_append(out, chars + at, size);
    }
    text_append(out, "\"", 1);
}

void print_json_field(Text *out, const char *key, const char *value)
{
    text_printf(out, ", \"%s\": %s", key, value ? "" : "null");
    if (value)
        print_json_string(out, value, strlen(value));
}

void print_plainly(Text *out, const char *text)
{
    text_append(out, "", 0);
    for (; *text; text++) {
        if ((uint8_t)*text < ' ' || *text == 0x7f)
            text_printf(out, "\\x%02x", *text);
        else
            text_append(out, text, 1);
    }
}

static const char *read_source_near(const char *folder, const Class *klass, Symbol file)
{
    static const char *const beside[] = {".",       "..", "src", "../src", "src/main/java", "src/test/java",
                                         "examples"};
    Text path = {0}, text = {0}, ignored = {0};
    bool found = false;
    for (size_t i = 0; i < 2 * COUNT_OF(beside) && !found; i++) {
        path.length = 0;
        text_printf(&path, "%s/%s/%s/%s", folder, beside[i / 2], i % 2 ? "." : klass->package->name, file);
        found = is_file(path.chars) && input_read_text(path.chars, &text, &ignored);
    }
    text_free(&path);
    text_free(&ignored);
    return found ? text.chars : NULL;
}

const char *source_of(const Class *klass)
{
    Symbol file = classfile_source(&klass->file);
    if (!file || strchr(file, '/') || !ends_with(file, ".java") || klass->is_trusted)
        return NULL;
    const char *folders = property_get("java.class.path"), *text = NULL;
    if (options.kind == TARGET_SOURCE && strrchr(options.target, '/'))
        folders = symbol_printf("%.*s", (int)(strrchr(options.target, '/') - options.target), options.target);
    for (const char *folder; !text && (folder = next_path_entry(&folders)) != NULL;)
        text = read_source_near(*folder ? folder : ".", klass, file);
    return text ? text : read_source_near(".", klass, file);
}
