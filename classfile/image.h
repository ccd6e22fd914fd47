/* classfile/image.h: the JDK's lib/modules file, with its index mapped. Any thread may read it. */
#pragma once
#include "classfile/base.h"

typedef struct Image Image;

/* NULL, with the cause appended to problem, where the file is missing, damaged or compressed. */
Image *image_open(const char *path, Text *problem);

/* The bytes of a class such as "java/lang/Object" in that module, or NULL.
 * Each call copies them to permanent memory. */
const uint8_t *image_find_class(const Image *image, const char *module, const char *name, size_t *length);

/* Whether the class is there, but image_find_class cannot read it. jlink may compress only some classes, and
 * looking at them all when the image is opened would slow every start. */
bool image_has_compressed_class(const Image *image, const char *module, const char *name);
#define IMAGE_IS_COMPRESSED "it is compressed; use a JDK that was linked without `jlink --compress`"

/* What `jlink --add-options` stored, as a permanent string, or NULL. */
const char *image_find_options(const Image *image);

void image_close(Image *image);
