/* natives/loading/image_buffer.c: jdk.internal.jimage.NativeImageBuffer. It asks libjimage whether the VM has
 * opened the JDK's image through that library. We never have, so loading it and libstdc++ can be spared. */
#include "natives/natives.h"

static bool skip_loading_library(Thread *self, Slot *arguments)
{
    return true;
}

const NativeTable image_buffer_natives = {
    "jdk/internal/jimage/NativeImageBuffer",
    (const NativeEntry[]){
        {"<clinit>", .intrinsic = skip_loading_library},
        {"getNativeMap", .native = native_nothing},
        {0},
    },
};
