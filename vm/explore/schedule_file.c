/* vm/explore/schedule_file.c: loading and saving. A schedule is written under another name first. */
#include "vm/explore/schedule_file.h"

#include "runtime/class.h"
#include "vm/input.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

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

static const char *draft_of(const char *path)
{
    return symbol_printf("%s.%d.tmp", path, (int)getpid());
}

bool schedule_can_save(const char *path, Text *problem)
{
    if (!input_check_output("--save", path, problem))
        return false;
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return complain(problem, "cannot write %s: it is not a plain file", path);
    FILE *probe = fopen(draft_of(path), "we");
    if (!probe)
        return complain(problem, "cannot write %s: %s", path, strerror(errno));
    fclose(probe);
    remove(draft_of(path));
    return true;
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
    const char *draft = draft_of(path);
    FILE *file = fopen(draft, "we");
    bool is_saved = file && fputs(text.chars, file) >= 0 && fflush(file) == 0 && fsync(fileno(file)) == 0 &&
                    rename(draft, path) == 0;
    if (!is_saved) {
        complain(problem, "cannot write %s: %s", path, strerror(errno));
        remove(draft);
    }
    if (file)
        fclose(file);
    text_free(&text);
    free(schedule.classes.items);
    return is_saved;
}
