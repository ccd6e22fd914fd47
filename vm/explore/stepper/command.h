/* vm/explore/stepper/command.h: the stepper's commands, as they are typed. docs/stepper.md describes them. */
#pragma once
#include "classfile/symbol.h"

typedef enum {
    VERB_STEP,
    VERB_NEXT,
    VERB_EVENT,
    VERB_DATA,
    VERB_FRAMES,
    VERB_THREADS,
    VERB_MONITORS,
    VERB_OBJECT,
    VERB_CONTINUE,
    VERB_QUIT,
    VERB_HELP,
} Verb;

typedef struct {
    Verb verb;
    Symbol operand; /* the rest of the line with no blanks around it, perhaps "" */
} Command;

/* Reads a line, which may be any text at all. A blank one leaves *command as it is, to be repeated. So does
 * one that is no command: then the result is false, and out has the reason and the list of commands. */
MUST_CHECK bool command_parse(const char *line, Command *command, Text *out);

void command_print_help(Text *out);
