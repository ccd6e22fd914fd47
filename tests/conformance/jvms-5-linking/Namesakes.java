// A class or member that only shares its name with another is not taken for it.
import java.lang.invoke.MethodHandles;

public class Namesakes {
    static class Twin {
        long size = 3;
        static long sizeOf(Twin other) { return other.size; }
    }

    static class Giver {
        Giver self() { return this; }
    }

    static class Loner {
        long size = 4;
        public String toString() { return "size " + size; }
    }

    /** In a hidden class, a descriptor with its name means the class that the loader has by that name. */
    static Object hidden(String name) throws Exception {
        return MethodHandles.lookup().defineHiddenClass(Check.bytesOf(name), true).lookupClass().getDeclaredConstructor().newInstance();
    }

    public static void main(String[] args) throws Exception {
        Check.kind("reads its namesake's field", () -> hidden("Namesakes$Twin"));
        Check.kind("passes for its namesake", () -> hidden("Namesakes$Giver"));
        Check.print(hidden("Namesakes$Loner"));

        Thread thread = (Thread) Class.forName("StaticRun").getConstructor(Runnable.class).newInstance((Runnable) () -> Check.print("Thread.run"));
        thread.start();
        thread.join();
        ClassLoader loader = (ClassLoader) Class.forName("StaticLoad").getConstructor().newInstance();
        Check.print(Class.forName("Namesakes", false, loader));
    }
}
//--- StaticRun.j
.class public StaticRun
.super java/lang/Thread
.method public <init>(Ljava/lang/Runnable;)V
    .limit stack 2
    .limit locals 2
    aload_0
    aload_1
    invokespecial java/lang/Thread/<init>(Ljava/lang/Runnable;)V
    return
.end method
.method public static run()V
    .limit stack 0
    .limit locals 0
    return
.end method
//--- StaticLoad.j
.class public StaticLoad
.super java/lang/ClassLoader
.method public <init>()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial java/lang/ClassLoader/<init>()V
    return
.end method
.method public static loadClass(Ljava/lang/String;)Ljava/lang/Class;
    .limit stack 1
    .limit locals 1
    aconst_null
    areturn
.end method
