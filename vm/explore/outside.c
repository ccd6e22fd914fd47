/* vm/explore/outside.c: the natives of the JDK that read input, change files or change the process. */
#include "vm/explore/outside.h"

#include "natives/jni/blocking.h"
#include "runtime/field.h"
#include "runtime/string.h"
#include "vm/explore/strategy.h"
#include "vm/explore/streams.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

typedef enum {
    CHANGES_PROCESS,
    CHANGES_NAMED_FILE, /* the argument is a String or a File */
    CHANGES_PATH,       /* the argument is the address of a C string */
    OPENS_NAMED_FILE,   /* the same two, with the mode after the path */
    OPENS_PATH,
} Deed;

static const struct {
    const char *class_name, *name_start;
    Deed deed;
    unsigned argument; /* the slot of the file's name */
} deeds[] = {
    {"jdk/internal/misc/Signal", "handle0", CHANGES_PROCESS},
    {"jdk/internal/misc/Signal", "raise0", CHANGES_PROCESS},
    {"java/lang/ProcessImpl", "forkAndExec", CHANGES_PROCESS},
    {"java/io/FileOutputStream", "open0", CHANGES_NAMED_FILE, 1},
    {"java/io/RandomAccessFile", "open0", OPENS_NAMED_FILE, 1},
    {"java/io/UnixFileSystem", "createFileExclusively", CHANGES_NAMED_FILE, 1},
    {"java/io/UnixFileSystem", "createDirectory", CHANGES_NAMED_FILE, 1},
    {"java/io/UnixFileSystem", "delete0", CHANGES_NAMED_FILE, 1},
    {"java/io/UnixFileSystem", "rename0", CHANGES_NAMED_FILE, 1},
    {"sun/nio/fs/UnixNativeDispatcher", "open0", OPENS_PATH, 0},
    {"sun/nio/fs/UnixNativeDispatcher", "mkdir0", CHANGES_PATH, 0},
    {"sun/nio/fs/UnixNativeDispatcher", "rmdir0", CHANGES_PATH, 0},
    {"sun/nio/fs/UnixNativeDispatcher", "unlink0", CHANGES_PATH, 0},
    {"sun/nio/fs/UnixNativeDispatcher", "rename0", CHANGES_PATH, 0},
    {"sun/nio/fs/UnixNativeDispatcher", "link0", CHANGES_PATH, 2},
    {"sun/nio/fs/UnixNativeDispatcher", "symlink0", CHANGES_PATH, 2},
};

static uint64_t entropy; /* the state of the seeded stand-in for /dev/urandom */

/* ---- Files ---- */

static void note_changed_file(Traces *traces, const char *path)
{
    if (traces->changed_files || starts_with(path, "/dev/"))
        return;
    traces->changed_files = true;
    snprintf(traces->file, sizeof traces->file, "%s", path);
}

static void note_changed_name(Traces *traces, Object *name)
{
    if (name && name->klass != known.String)
        name = NAMED_FIELD(name, name->klass, "path", Object *);
    Text path = {0};
    string_print(&path, name);
    note_changed_file(traces, path.chars ? path.chars : "");
    text_free(&path);
}

static void note_deed(Traces *traces, Deed deed, const Slot *name)
{
    enum { RANDOM_ACCESS_READ_ONLY = 1 };
    if (deed == CHANGES_PROCESS)
        traces->cannot_rewind = true;
    else if (deed == CHANGES_NAMED_FILE ||
             (deed == OPENS_NAMED_FILE && !(name[1].i & RANDOM_ACCESS_READ_ONLY)))
        note_changed_name(traces, name->ref);
    else if (deed == CHANGES_PATH || (deed == OPENS_PATH && (name[2].i & O_ACCMODE) != O_RDONLY))
        note_changed_file(traces, (const char *)(intptr_t)name->l);
}

/* ---- Calls ---- */

static bool reads_entropy(const Frame *frame)
{
    const Method *method = frame->method;
    if (strcmp(method->name, "readBytes") != 0 || strcmp(method->owner->name, "java/io/FileInputStream") != 0)
        return false;
    const Object *path = NAMED_FIELD(frame->locals[0].ref, method->owner, "path", Object *);
    Symbol name = path ? string_symbol(path) : "";
    return starts_with(name, "/dev/") && ends_with(name, "random");
}

static Contact contact_of(const Frame *frame, int file)
{
    const Class *owner = frame->method->owner;
    if (file == STDOUT_FILENO || file == STDERR_FILENO)
        return CONTACT_PRINTS;
    if (reads_entropy(frame))
        return CONTACT_ENTROPY;
    bool is_outside = !owner->is_trusted || starts_with(owner->name, "java/io/") ||
                      starts_with(owner->name, "sun/nio/") || starts_with(owner->name, "java/net/") ||
                      starts_with(owner->name, "java/lang/Process");
    return is_outside ? CONTACT_OTHER : CONTACT_NONE;
}

Contact outside_contact(const Thread *self)
{
    return contact_of(self->frame, blocking_file_of(self->frame));
}

Contact outside_before_call(const Thread *self, Traces *traces)
{
    const Frame *frame = self->frame;
    int file = blocking_file_of(frame);
    if (file == STDIN_FILENO)
        streams_need_input();
    for (size_t i = 0; i < COUNT_OF(deeds) && file < 0; i++)
        if (strcmp(frame->method->owner->name, deeds[i].class_name) == 0 &&
            starts_with(frame->method->name, deeds[i].name_start))
            note_deed(traces, deeds[i].deed, &frame->locals[deeds[i].argument]);
    return contact_of(frame, file);
}

void outside_begin(uint64_t seed)
{
    entropy = scramble(~seed);
}

void outside_after_call(const Thread *self)
{
    const Slot *arguments = self->frame->locals; /* this, the bytes, where they start, and how many */
    if (self->exception || !reads_entropy(self->frame))
        return;
    for (int32_t i = 0; i < arguments[3].i; i++)
        ELEMENTS(arguments[1].ref, uint8_t)[arguments[2].i + i] = (uint8_t)scramble(++entropy);
}
