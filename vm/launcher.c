/* vm/launcher.c: the course of a run of the syncvm command: options, boot, the program, shutdown. */
#include "vm/launcher.h"

#include "classfile/disassembler.h"
#include "runtime/settings.h"
#include "runtime/sync/thread.h"
#include "vm/boot.h"
#include "vm/call_method.h"
#include "vm/class_path.h"
#include "vm/config.h"
#include "vm/explore/control.h"
#include "vm/jdk.h"
#include "vm/main_class.h"
#include "vm/options.h"
#include "vm/watch/watch.h"
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* ---- Names with accents, where the locale has none ---- */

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

/* Under LANG=C the library cannot name a file that has an accent. Where the run depends on one, it is shown a
 * UTF-8 locale while it starts. The program and its children see the environment as it was. */
static Thread *boot_in_fitting_locale(Text *problem)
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

/* ---- --disassemble ---- */

/* Shows the source too, if that is beside the class file at path or in the current folder. */
static void print_listing(const ClassFile *file, const char *path)
{
    Text source = {0}, listing = {0}, ignored = {0};
    const char *name = classfile_source(file), *slash = strrchr(path, '/');
    if (name && (strchr(name, '/') || !ends_with(name, ".java")))
        name = NULL;
    if (name && slash) {
        const char *beside = symbol_printf("%.*s/%s", (int)(slash - path), path, name);
        name = is_file(beside) ? beside : name;
    }
    bool has_source = name && is_file(name) && input_read_text(name, &source, &ignored);
    disassemble_class(&listing, file, has_source ? source.chars : NULL);
    fwrite(listing.chars, 1, listing.length, stdout);
    text_free(&source);
    text_free(&listing);
    text_free(&ignored);
}

/* Needs no JDK, and none of the classes that this one refers to. */
static bool disassemble_file(const char *path, Text *problem)
{
    ClassFile file;
    if (!class_file_open(path, &file, problem))
        return false;
    print_listing(&file, path);
    classfile_free(&file);
    return true;
}

/* ---- The run ---- */

static bool run_class(Thread *self, Class *klass, Text *problem)
{
    if (options.disassemble) {
        print_listing(&klass->file, "");
        return true;
    }
    if (!main_class_link(self, klass, problem))
        return false;
    control_begin(self, klass);
    if (options.call)
        return call_method_run(self, klass, options.call, options.threads ? (int)options.threads : 1,
                               problem);
    return main_class_run(self, klass, problem);
}

/* As under java, the main thread ends like any other, and the VM outlives it. */
static bool run_program(Text *problem)
{
    Thread *self = main_class_prepare(problem) ? boot_in_fitting_locale(problem) : NULL;
    if (!self)
        return false;
    Class *klass = main_class_load(self, problem);
    bool succeeded = klass && run_class(self, klass, problem) && !self->exception;
    boot_report(problem);
    thread_detach(self);
    boot_shut_down();
    return succeeded;
}

static bool serve(Text *problem)
{
    if (options.help) {
        options_print_help(stdout);
        return true;
    }
    if (options.disassemble && options.kind == TARGET_CLASS && ends_with(options.target, ".class") &&
        is_file(options.target))
        return disassemble_file(options.target, problem);

    bool found = jdk_find(options.jdk, problem), version_only = options.version || options.version_on_error;
    if (version_only || options.show_version) {
        FILE *out = options.version ? stdout : stderr;
        fputs("syncvm " SYNCVM_VERSION "\n", out);
        if (found)
            fprintf(out, "on the class library of OpenJDK version \"%s\", in %s\n", jdk_version(),
                    settings.java_home);
    }
    return found && (version_only || run_program(problem));
}

/* A write to a closed pipe then fails instead of killing. Unlike SIG_IGN, a handler is not passed on to
 * children. */
static void on_closed_pipe(int number)
{
}

int syncvm_main(int argc, char **argv)
{
    signal(SIGPIPE, on_closed_pipe);
    Text problem = {0};
    int status = STATUS_WRONG_OPTION;
    if (options_read_command_line((Words){(const char **)argv + 1, argc > 0 ? (size_t)argc - 1 : 0},
                                  &problem)) {
        if (options.target || options.help || options.version || options.version_on_error)
            status = serve(&problem) ? STATUS_OK : STATUS_FAILED;
        else
            options_print_help(stderr);
    }
    boot_report(&problem);
    return watch_conclude(status);
}
