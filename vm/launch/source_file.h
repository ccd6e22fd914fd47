/* vm/launch/source_file.h: running Main.java. The JDK's compiler has a launcher for that, which compiles into
 * memory. The VM takes that launcher's steps one at a time, so that it can stop between compiling and
 * running. Where one of these fails, the reason has been printed, or is in problem, or is the pending
 * exception. */
#pragma once
#include "runtime/class.h"

/* The launcher's objects. They stay alive as long as this is on the C stack. */
typedef struct {
    Object *launcher;
    Object *context;     /* holds the compiled classes */
    Object *class_name;  /* of the first class in the file */
    Object *diagnostics; /* a StringWriter that holds back what the compiler says; NULL on the newest JDK */
} Compilation;

/* The name of the launcher's class in the chosen JDK. */
const char *source_file_launcher(void);

/* Before the boot: adds the options that java gives the launcher. */
void source_file_imply_options(void);

/* Compiles the file and loads its first class, running none of it. Where the compiler refuses the file, the
 * command starts again on a newer JDK if it can, so only the last compiler's complaints are seen. */
Class *source_file_compile(Thread *self, Compilation *compilation, Text *problem);

/* Prints the compiler's warnings, once it is sure that this JDK will run the program. */
void source_file_print_diagnostics(Thread *self, const Compilation *compilation);

/* Where the first class has no main method to call: lets the launcher look further, or say what is wrong. */
MUST_CHECK bool source_file_execute(Thread *self, const Compilation *compilation);

/* Instead of all that: begins the tools, and calls the launcher's own main method. */
MUST_CHECK bool source_file_run_launcher(Thread *self);
