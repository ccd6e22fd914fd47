/* vm/explore/schedule_file.c: loading and saving. */
#include "vm/explore/schedule_file.h"

#include "runtime/class.h"
#include "vm/explore/whole_file.h"
#include "vm/input.h"

#include <stdlib.h>

/* Without the blank lines, and the spaces around lines, that a paste into a message or an editor adds. */
static Text tidied(const char *text)
{
    Text tidy = {0};
    text_append(&tidy, "", 0);
    while (*(text += strspn(text, " \t\n"))) {
        size_t length = strcspn(text, "\n");
        while (text[length - 1] == ' ' || text[length - 1] == '\t')
            length--;
        text_printf(&tidy, "%.*s\n", (int)length, text);
        text += length;
    }
    return tidy;
}

bool schedule_load(const char *path, Schedule *schedule, Text *problem)
{
    Text text = {0}, why = {0};
    bool is_read = input_read_text(path, &text, problem);
    if (is_read && !schedule_parse(text.chars, schedule, &why)) {
        Text tidy = tidied(text.chars);
        schedule_free(schedule);
        why.length = 0;
        is_read = schedule_parse(tidy.chars, schedule, &why) ||
                  complain(problem, "cannot replay %s: %s", path, why.chars);
        text_free(&tidy);
    }
    text_free(&text);
    text_free(&why);
    return is_read;
}

unsigned schedule_release_of(const char *path)
{
    Schedule schedule = {0};
    Text problem = {0};
    unsigned release = is_file(path) && schedule_load(path, &schedule, &problem) ? schedule.release : 0;
    schedule_free(&schedule);
    text_free(&problem);
    return release;
}

bool schedule_save(const char *path, Schedule schedule, Text *problem)
{
    memset(&schedule.classes, 0, sizeof schedule.classes);
    FOR_EACH_CLASS(klass)
        if (class_is_in_program(klass) && !strchr(klass->name, '\n'))
            LIST_ADD(&schedule.classes,
                     ((ClassHash){klass->name, hash_bytes(klass->file.bytes, klass->file.length)}));
    Text text = {0};
    schedule_print(&text, &schedule);
    bool is_saved = whole_file_write(path, text.chars, problem);
    text_free(&text);
    free(schedule.classes.items);
    return is_saved;
}
