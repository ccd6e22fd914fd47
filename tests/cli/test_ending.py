"""What becomes of Java threads when an embedded VM is destroyed."""
from pathlib import Path

from harness import process
from harness.cache import JDK
from harness.testcase import VmTest


class Destroying(VmTest):
    def test_daemons_stop_and_nobody_can_attach(self):
        self.compile("""
            public class Ticker {
                static native void tick();
                public static void start() {
                    Thread ticker = new Thread(() -> { for (;;) tick(); });
                    ticker.setDaemon(true);
                    ticker.start();
                }
            }""")
        self.write("host.c", """
            #include <jni.h>
            #include <unistd.h>
            static _Atomic long ticks;
            static void tick(JNIEnv *env, jclass type) { ticks++; }
            int main(void)
            {
                JavaVM *vm;
                JNIEnv *env;
                JavaVMOption option = {"-Djava.class.path=."};
                if (JNI_CreateJavaVM(&vm, (void **)&env, &(JavaVMInitArgs){JNI_VERSION_10, 1, &option}) != JNI_OK)
                    return 1;
                jclass ticker = (*env)->FindClass(env, "Ticker");
                (*env)->RegisterNatives(env, ticker, &(JNINativeMethod){"tick", "()V", tick}, 1);
                (*env)->CallStaticVoidMethod(env, ticker, (*env)->GetStaticMethodID(env, ticker, "start", "()V"));
                while (!ticks)
                    continue;
                printf("destroy %d\\n", (*vm)->DestroyJavaVM(vm));
                long before = ticks;
                usleep(50000);
                jsize count;
                JNI_GetCreatedJavaVMs(NULL, 0, &count);
                printf("ticks on %d, VMs %d\\n", ticks > before + 1, count);
                printf("attach %d\\n", (*vm)->AttachCurrentThread(vm, (void **)&env, NULL));
            }""")
        library = Path(self.vm_command[0]).resolve().parent
        self.assert_status(process.run(["cc", "host.c", "-o", "host", f"-I{JDK}/include", f"-I{JDK}/include/linux",
                                        f"-L{library}", "-ljvm", f"-Wl,-rpath,{library}"], cwd=self.folder), 0)
        self.assert_prints(process.run(["./host"], cwd=self.folder), "destroy 0\nticks on 0, VMs 0\nattach -1\n")
