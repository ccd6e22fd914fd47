/* vm/jdk_options.c: the options that `jlink --add-options` stored in a JDK. */
#include "vm/jdk_options.h"

#include "classfile/image.h"
#include "runtime/settings.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"
#include <stdlib.h>

/* The user's options were read first, since they may name the JDK. They must win, so the settings are made
 * afresh: from the JDK's options, and then from the record of the user's. */
static bool apply_before_given(Words stored, Text *problem)
{
    static Settings given; /* stays reachable, as its lists are never freed */
    given = settings;
    settings = (Settings){.java_home = given.java_home, .release = given.release};
    if (!options_read_more(stored, problem) ||
        !options_read_more((Words){given.arguments.items, given.arguments.count}, problem))
        return false;
    for (size_t i = 0; i < given.properties.count; i++) { /* the record leaves out a launcher's properties */
        Property property = given.properties.items[i];
        if (strcmp(property.name, "java.class.path") == 0 || starts_with(property.name, "sun.java."))
            property_set(property.name, property.value);
    }
    return true;
}

bool jdk_options_apply(Text *problem)
{
    Image *image = image_open(symbol_printf("%s/lib/modules", settings.java_home), problem);
    if (!image)
        return false;
    const char *text = image_find_options(image);
    image_close(image);
    if (!text)
        return true;
    Words stored = {0};
    bool applied = input_split(text, false, &stored) ? apply_before_given(stored, problem)
                                                     : complain(problem, "a quote is not closed");
    free(stored.items);
    return applied || complain(problem, " (in the options that jlink stored in %s)", settings.java_home);
}
