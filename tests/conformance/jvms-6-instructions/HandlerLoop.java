// A loop made only of athrow and its handler can still be stopped for a collection.
public class HandlerLoop {
    public static void main(String[] args) {
        Check.daemon("looper", () -> Looper.loop(new Error()));
        Check.await(() -> Looper.started);
        for (int i = 0; i < 3; i++) System.gc();
        Check.print("collected");
    }
}
//--- Looper.j
.class public Looper
.super java/lang/Object
.field public static volatile started Z

.method public static loop(Ljava/lang/Throwable;)V
    .limit stack 2
    .catch all from Again to End using Again
    aload_0
    iconst_1
    putstatic Looper/started Z
Again:
    athrow
End:
    return
.end method
