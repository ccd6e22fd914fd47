/* tests/fuzz/image_fuzzer.c: whatever a damaged image gives lies inside it.
 * The input lists damage to a sound image, so the empty input is the seed. */
#include "tests/fuzz/fuzz.h"
#include "tests/unit/tiny_image.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    TinyImage bytes = tiny_image();
    for (size_t i = 0; i + 1 < size; i += 2) /* pairs of an offset and the bits to flip */
        ((uint8_t *)&bytes)[data[i] % sizeof bytes] ^= data[i + 1];
    Text problem = {0};
    Image *image = image_of_bytes(&bytes, sizeof bytes, &problem);
    REQUIRE(!image != !problem.chars);
    text_free(&problem);
    if (!image)
        return 0;
    size_t length = 0;
    const uint8_t *class = image_find_class(image, "java.base", "java/lang/Object", &length);
    REQUIRE(!class || memmem(&bytes, sizeof bytes, class, length));
    image_close(image);
    return 0;
}
