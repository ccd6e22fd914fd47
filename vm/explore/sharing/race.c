/* vm/explore/sharing/race.c: a race as a message for people, and as a line of the story. */
#include "vm/explore/sharing/race.h"
#include "vm/watch/escape.h"
#include "vm/watch/names.h"
#include "vm/watch/tellers/data.h"
#include "vm/watch/values.h"

static void print_access(Text *out, const Site *site, bool writes)
{
    text_printf(out, "  %s by \"", writes ? "write" : "read");
    print_plainly(out, site->thread_name);
    text_printf(out, "\", holding %s", *site->locks ? "" : "no lock");
    for (const char *lock = site->locks; *lock; lock = strchr(lock, '\n') + 1)
        text_printf(out, "%s%.*s", lock == site->locks ? "" : ", ", (int)strcspn(lock, "\n"), lock);
    text_printf(out, "\n      at ");
    print_place(out, site->blamed, site->blamed_pc);
    if (site->called)
        text_printf(out, ", in its call of %s.%s", short_name(class_java_name(site->called->owner)),
                    site->called->name);
    text_printf(out, "\n");
}

static void print_variable(Text *out, Variable variable, const Field *field)
{
    if (field)
        text_printf(out, "%s.%s", class_java_name(field->owner), field->name);
    else if (class_is_array(variable.holder->klass))
        text_printf(out, "element [%zu]", values_index_of(variable));
    else
        text_printf(out, "offset %zu", variable.offset);
    if (!field || !(field->access & ACC_STATIC))
        text_printf(out, " of %s", names_of_data(variable.holder));
}

void race_print(Text *out, const Race *race)
{
    text_printf(out, "Data race on ");
    print_variable(out, race->variable, race->field);
    text_printf(out, ": nothing orders these two accesses.\n");
    for (size_t i = 0; i < 2; i++)
        print_access(out, &race->sites[i], race->writes[i]);
}

static void print_access_as_json(Text *out, const Site *site, bool writes)
{
    Text place = {0};
    print_place(&place, site->blamed, site->blamed_pc);
    text_printf(out, "{\"tid\": %lld", (long long)site->tid);
    print_json_field(out, "thread", site->thread_name);
    print_json_field(out, "kind", writes ? "write" : "read");
    print_json_field(out, "at", place.chars);
    text_printf(out, ", \"holding\": [");
    for (const char *lock = site->locks; *lock; lock = strchr(lock, '\n') + 1) {
        text_printf(out, "%s", lock == site->locks ? "" : ", ");
        print_json_string(out, lock, strcspn(lock, "\n"));
    }
    text_printf(out, "]}");
    text_free(&place);
}

void race_add_to_story(Thread *self, const Race *race)
{
    Line line = data_line("race", self, race->variable);
    const Site *earlier = &race->sites[0];
    text_printf(&line.sentence, "its %s races with %s's %s at line %d", race->writes[1] ? "write" : "read",
                earlier->thread_name, race->writes[0] ? "write" : "read",
                method_line(earlier->blamed, earlier->blamed_pc));
    for (size_t i = 0; i < 2; i++) {
        text_printf(&line.fields, i ? ", " : ", \"accesses\": [");
        print_access_as_json(&line.fields, &race->sites[i], race->writes[i]);
    }
    text_printf(&line.fields, "]");
    story_tell(&line);
}
