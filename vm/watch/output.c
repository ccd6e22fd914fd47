/* vm/watch/output.c: tells what the program prints. System.out and System.err both end in one method. */
#include "runtime/field.h"
#include "runtime/interpreter.h"
#include "vm/watch/escape.h"
#include "vm/watch/narrator.h"
#include "vm/watch/watchers.h"

static bool wants_output(const Method *method)
{
    return strcmp(method->name, "write") == 0 && strcmp(method->descriptor, "([BII)V") == 0 &&
           strcmp(method->owner->name, "java/io/FileOutputStream") == 0;
}

static void before_output(Thread *self, unsigned stack_depth)
{
    const Frame *frame = self->frame;
    if (interpreter_pc(frame) != 0 || !wants_output(frame->method))
        return;
    Object *file = NAMED_FIELD(frame->locals[0].ref, frame->method->owner, "fd", Object *),
           *bytes = frame->locals[1].ref;
    int32_t number = NAMED_FIELD(file, file->klass, "fd", int32_t), start = frame->locals[2].i,
            count = frame->locals[3].i;
    if ((number != 1 && number != 2) || !bytes || start < 0 || count <= 0 ||
        count > array_length(bytes) - start)
        return;
    Line line = {"output", 0, self, program_frame(self)};
    text_printf(&line.sentence, "prints");
    text_printf(&line.fields, ", \"stream\": \"%s\", \"text\": ", number == 1 ? "stdout" : "stderr");
    print_json_string(&line.fields, ELEMENTS(bytes, char) + start, (size_t)count);
    narrator_tell(&line);
}

const Watcher output_watcher = {wants_output, before_output};
