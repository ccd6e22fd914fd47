/* vm/options/help.c: --help, from the table of options. */
#include "vm/options/table.h"

enum { HELP_COLUMN = 40 };

static void print_option(FILE *out, const Option *option)
{
    int width = fprintf(out, "  ");
    for (const char *c = option->names; *c; c++)
        width += *c == ' ' ? fprintf(out, ", ") : fprintf(out, "%c", *c);
    if (option->form == FORM_OPTIONAL)
        width += fprintf(out, "[%c%s]", option_separator_after(option_last_name(option)), option->value_name);
    else if (option->form != FORM_FLAG)
        width += fprintf(out, "%s%s", option->form == FORM_VALUE ? "=" : "", option->value_name);
    if (width >= HELP_COLUMN) {
        fputc('\n', out);
        width = 0;
    }
    fprintf(out, "%*s%s\n", HELP_COLUMN - width, "", option->help);
}

void options_print_help(FILE *out)
{
    fputs("Usage: syncvm [options] (Main | path/Main.class | Main.java | -jar app.jar | -m module/Main) "
          "[arguments]\n",
          out);
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        if (!option->names)
            fprintf(out, "\n%s:\n", option->help);
        else if (option->help)
            print_option(out, option);
    }
    fputs("\nA value may also be the next word, as in -cp PATH. @FILE stands for the words in that file.\n"
          "Options are also read from JDK_JAVA_OPTIONS, JAVA_TOOL_OPTIONS and SYNCVM_OPTIONS.\n"
          "HotSpot's tuning flags, such as -Xint, -Xms and -XX:..., are accepted and ignored.\n",
          out);
}
