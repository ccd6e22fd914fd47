/* vm/launch/locale.c: choosing the locale in which the library starts. */
#include "vm/launch/locale.h"

#include "runtime/exception.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"
#include "vm/boot.h"
#include "vm/input.h"

#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

static bool command_is_ascii(void)
{
    char folder[PATH_MAX];
    bool ascii = is_ascii(settings.java_home) && (!getcwd(folder, sizeof folder) || is_ascii(folder));
    for (size_t i = 0; i < settings.properties.count; i++)
        ascii &= is_ascii(settings.properties.items[i].value);
    return ascii;
}

static bool locale_is_ascii(void)
{
    locale_t locale = newlocale(LC_ALL_MASK, "", (locale_t)0);
    if (!locale) /* it is not installed, which leaves "C" */
        return true;
    bool ascii = strcmp(nl_langinfo_l(CODESET, locale), "ANSI_X3.4-1968") == 0;
    freelocale(locale);
    return ascii;
}

Thread *locale_boot(Text *problem)
{
    if (command_is_ascii() || !locale_is_ascii())
        return boot_start(problem);
    const char *before = getenv("LC_ALL") ? symbol_of(getenv("LC_ALL")) : NULL;
    setenv("LC_ALL", "C.UTF-8", true);
    Thread *self = boot_start(problem);
    if (before)
        setenv("LC_ALL", before, true);
    else
        unsetenv("LC_ALL");
    return self;
}

void locale_advise(const Thread *self, Text *problem)
{
    if (!exception_is(self, "java/lang/NoClassDefFoundError") || !command_is_ascii() || !locale_is_ascii())
        return;
    Text name = {0};
    string_print(&name, FIELD(self->exception, known.Throwable_detailMessage, Object *));
    if (!is_ascii(name.chars))
        complain(problem,
                 "this locale cannot name the file of class %s. Put LC_ALL=C.UTF-8 before the command.",
                 name.chars);
    text_free(&name);
}
