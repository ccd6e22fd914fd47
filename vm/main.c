/* vm/main.c: the syncvm command. All of the VM is in libjvm.so, where the JDK's libraries expect it. */
#include "vm/launch/launcher.h"

int main(int argc, char **argv)
{
    return syncvm_main(argc, argv);
}
