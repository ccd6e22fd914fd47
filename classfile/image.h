/* classfile/image.h: the JDK's lib/modules file, with its index mapped. Any thread may read it. */
#pragma once
#include "classfile/base.h"

typedef struct Image Image;

/* NULL, with the cause appended to problem, where the file is missing, damaged or compressed. */
Image *image_open(const char *path, Text *problem);

/* The bytes of a class such as "java/lang/Object" in that module, or NULL.
 * Each call copies them to permanent memory. */
const uint8_t *image_find_class(const Image *image, const char *module, const char *name, size_t *length);

void image_close(Image *image);
