/* vm/options/table.h: the one table that describes every option, for parsing and for --help.
 * To add an option, add a row to table.c. */
#pragma once
#include "vm/options/options.h"

typedef enum {
    FORM_FLAG,     /* -name */
    FORM_VALUE,    /* -name VALUE, or --name=VALUE */
    FORM_OPTIONAL, /* -name or -name:VALUE; --name or --name=VALUE */
    FORM_PREFIX,   /* -nameVALUE, where the value may be empty */
} OptionForm;

/* One use of an option. */
typedef struct {
    const char *name;  /* as it was spelt, without the value */
    const char *value; /* NULL where there is none */
    void *data;        /* from its row */
    Text *problem;
} OptionUse;

/* The first row that matches wins. A row with no names is a heading for --help. */
typedef struct {
    const char *names; /* separated by spaces; the last is the one that the library knows */
    OptionForm form;
    bool (*apply)(const OptionUse *use);
    void *data;
    const char *value_name, *help; /* help is NULL for an option that --help leaves out */
    bool for_launcher;             /* concerns what to run, so an embedded VM refuses it */
} Option;

extern const Option option_table[];
extern const size_t option_count;

/* What stands between this name and a value in the same word. */
static inline char option_separator_after(const char *name)
{
    return starts_with(name, "--") ? '=' : ':';
}

static inline const char *option_last_name(const Option *option)
{
    const char *space = strrchr(option->names, ' ');
    return space ? space + 1 : option->names;
}

/* The name of the option that an unknown word is a slip for, or NULL. */
const char *option_nearest_name(const char *word);
