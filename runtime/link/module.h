/* runtime/link/module.h: run-time packages and modules (JVMS 5.3.6), as far as access checks need them.
 * The library validates its requests before it tells the VM. */
#pragma once
#include "runtime/link/loader.h"

typedef struct Module {
    Object *object; /* the java.lang.Module; NULL until the library has made it */
    Symbol name;    /* NULL for an unnamed module */
    Symbol version, location;
    Loader *loader;
    bool is_open, reads_all_unnamed;
    Table reads; /* a set of Modules */
} Module;

struct Package {
    Symbol name; /* "java/lang"; "" for the unnamed package */
    Module *module;
    bool exported_to_all, exported_to_unnamed;
    bool has_classes;
    Table exported_to; /* a set of Modules */
};

/* The Module of a java.lang.Module, named or not. */
Module *module_of(Object *object);

/* The name of a class's package: "java/lang". */
Symbol package_name_of(Symbol class_name);

/* The package of a class that this loader defines, made if it is new. */
Package *package_of(Loader *loader, Symbol class_name);

/* Declares a named module, which shape describes, and its packages. False, with the exception that
 * Module.defineModule0 throws, where the loader already has a module of that name or one of the packages. */
MUST_CHECK bool module_define(Thread *self, const Module *shape, const Symbol *packages,
                              size_t package_count);

/* Gives the boot loader's unnamed module its object. */
void module_set_boot_unnamed(Object *object);

/* other is NULL for all unnamed modules. */
void module_add_reads(Module *module, Module *other);

/* The other two kinds of export are the package's flags. */
void package_export_to(Package *package, Module *other);

/* Whether code in one module may use the public classes of a package. If not, and why is not NULL, appends
 * the reason in HotSpot's words. */
bool module_can_access(const Module *module, const Package *package, Text *why);

/* As messages name it: "module java.base", "unnamed module @0x...". */
void module_print(Text *out, const Module *module);

/* "A and B are in module java.base of loader 'bootstrap'", or a clause for each, as errors append.
 * second may be NULL. */
void module_print_places(Text *out, const Class *first, const Class *second);

/* Until the library defines it, every class belongs to java.base. */
extern Module java_base;

/* Prepares the boot loader's modules, before any class is defined. */
void module_init(void);
