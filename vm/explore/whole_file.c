/* vm/explore/whole_file.c: writes under another name first, and then renames. */
#include "vm/explore/whole_file.h"

#include "vm/input.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *draft_of(const char *path)
{
    return symbol_printf("%s.%d.tmp", path, (int)getpid());
}

bool whole_file_check(const char *option, const char *path, Text *problem)
{
    if (!path)
        return true;
    if (!input_check_output(option, path, problem))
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

bool whole_file_write(const char *path, const char *text, Text *problem)
{
    const char *draft = draft_of(path);
    FILE *file = fopen(draft, "we");
    bool is_written = file && fputs(text, file) >= 0 && fflush(file) == 0 && fsync(fileno(file)) == 0 &&
                      rename(draft, path) == 0;
    if (!is_written) {
        complain(problem, "cannot write %s: %s", path, strerror(errno));
        remove(draft);
    }
    if (file)
        fclose(file);
    return is_written;
}
