/* vm/options/properties.h: the system properties that the VM hands to the library. The strings must last. */
#pragma once

/* NULL where it is not set. */
const char *property_get(const char *name);

void property_set(const char *name, const char *value);

/* Sets the next of prefix.0, prefix.1 and so on, which is how the library takes a repeated option. */
void property_add(const char *prefix, const char *value);

/* Adds those that describe the VM and the JDK, which has been found. */
void properties_complete(void);
