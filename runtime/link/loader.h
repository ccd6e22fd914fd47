/* runtime/link/loader.h: finding and defining classes (JVMS 5.3). Names are internal: "java/lang/String". */
#pragma once
#include "runtime/class.h"
#include "runtime/table.h"

struct Loader {
    Object *object;    /* the ClassLoader; NULL for the boot loader */
    Table classes;     /* by name: all that this loader initiated */
    Table packages;    /* by name */
    Table constraints; /* by name; see registry.c */
    Table modules;     /* the named ones, by name */
    struct Module *unnamed_module;
    struct LoadCall *calls; /* of loadClass that are under way; see loader.c */
};

extern Loader boot_loader;

/* The Loader of a ClassLoader, or of null. */
Loader *loader_of(Object *class_loader);

/* As messages name it: "'app'", "'bootstrap'". */
Symbol loader_name(const Loader *loader);

/* Whether this is the boot loader or the platform loader, which between them define the Java SE modules. */
bool loader_is_of_platform(const Loader *loader);

/* Whether the library made it for an accessor that reflection generated. */
bool loader_is_for_reflection(const Loader *loader);

/* Opens the JDK's image and loads the known classes, running no Java. On false, problem says why. */
MUST_CHECK bool loader_init(Thread *self, Text *problem);

/* A permanent copy of the bytes that the JDK's image has for a class of this loader, or NULL. */
const uint8_t *loader_find_in_image(Loader *loader, Symbol name, size_t *length);

/* Loads a class or an array class through a loader. A missing one throws NoClassDefFoundError. */
Class *loader_load(Thread *self, Loader *loader, Symbol name);

/* The same, as Class.forName needs: the loader's ClassNotFoundException stays as it is. Where no Java code
 * said why the class is missing, the result is NULL with nothing pending. */
Class *loader_find(Thread *self, Loader *loader, Symbol name);

/* A class that this loader has already initiated, or NULL. Runs no Java. */
Class *loader_find_loaded(Loader *loader, Symbol name);

/* Loads the class of the field type (or V) that starts at type, within a descriptor. */
Class *loader_load_type(Thread *self, Loader *loader, const char *type);

/* Loads and initialises a class of the boot loader. */
Class *loader_boot_class(Thread *self, const char *name);

/* "int" for 'I'; "void" for 'V'; NULL for any other character. */
Class *loader_primitive_class(char type);

/* The class of arrays of component. NULL where no memory is left for its mirror. */
Class *loader_array_class(Thread *self, Class *component);

typedef struct {
    Loader *loader;
    Symbol name;          /* what the bytes must declare, or NULL for anything */
    const uint8_t *bytes; /* copied, unless they are permanent */
    size_t length;
    bool permanent;
    const char *source; /* for -verbose:class; may be NULL */
    Object *protection_domain;
    bool hidden;      /* as Lookup.defineHiddenClass; name, if given, replaces the declared one */
    Class *nest_host; /* of a hidden nestmate */
    Object *class_data;
    bool trusted;   /* made by the VM itself */
    bool is_search; /* if another thread defines the class first, that one is the result and no error */
} ClassDefinition;

/* If it is set, loader_define calls it with a class file whose version it refuses, before it throws. */
extern void (*loader_on_refused_version)(const uint8_t *class_file);

/* Derives a class from its class file (JVMS 5.3.5). Does not link it. */
Class *loader_define(Thread *self, const ClassDefinition *definition);
