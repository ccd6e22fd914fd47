/* vm/launch/launcher.c: the course of a run of the syncvm command: options, boot, the program, shutdown. */
#include "vm/launch/launcher.h"

#include "runtime/settings.h"
#include "runtime/sync/thread.h"
#include "vm/boot.h"
#include "vm/config.h"
#include "vm/explore/control.h"
#include "vm/jdk.h"
#include "vm/launch/call_method.h"
#include "vm/launch/listing.h"
#include "vm/launch/locale.h"
#include "vm/launch/main_class.h"
#include "vm/options/options.h"
#include "vm/watch/watch.h"
#include <errno.h>
#include <signal.h>

static bool run_class(Thread *self, Class *klass, Text *problem)
{
    if (options.disassemble) {
        listing_print(&klass->file, "");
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
    advise_on_locale(self, problem);
    thread_detach(self);
    boot_report(problem);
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
        return listing_print_file(options.target, problem);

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
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE &&
        (options.disassemble || !options.target)) {
        complain(&problem, "cannot write to standard output: %s", strerror(errno));
        status = STATUS_FAILED;
    }
    boot_report(&problem);
    return watch_conclude(status);
}
