// KitchenSync and HeatSync as the first compilers left them: version 45.3, with the loop's test at the bottom.
import java.lang.reflect.*;

public class OldKitchenSync {
    static void exercise(Object subject, String method) throws Exception {
        Method reverse = subject.getClass().getDeclaredMethod(method);
        Field array = subject.getClass().getDeclaredField("intArray");
        array.setAccessible(true);
        array.set(subject, new int[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 9});
        Check.inThreads(5, () -> {
            for (int i = 0; i < 2001; i++) reverse.invoke(subject);
        });
        Check.print(method, array.get(subject));
        array.set(subject, null);
        Check.attempt("with no array", () -> reverse.invoke(subject));
        Check.print("unlocked:", Check.isFree(subject));
    }

    public static void main(String[] args) throws Exception {
        exercise(new Old(), "withCatchAll");
        exercise(new Old(), "withSubroutine");
        exercise(new Old(), "withFlag");
    }
}
//--- Old.j
; version: 45.3
.class Old
.super java/lang/Object
.field private intArray [I

.method <init>()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
.end method

; One catch-all unlocks and rethrows, with the exception left on the stack meanwhile.
.method withCatchAll()V
    .limit stack 4
    .limit locals 6
    .catch all from Locked to Unlocked using Handler
    aload_0
    astore_1
    aload_1
    monitorenter
Locked:
    aload_0
    getfield Old/intArray [I
    arraylength
    iconst_2
    idiv
    istore_2
    iconst_0
    istore_3
    goto Test
Body:
    aload_0
    getfield Old/intArray [I
    arraylength
    iconst_1
    isub
    iload_3
    isub
    istore 4
    aload_0
    getfield Old/intArray [I
    iload 4
    iaload
    istore 5
    aload_0
    getfield Old/intArray [I
    iload 4
    aload_0
    getfield Old/intArray [I
    iload_3
    iaload
    iastore
    aload_0
    getfield Old/intArray [I
    iload_3
    iload 5
    iastore
    iinc 3 1
Test:
    iload_3
    iload_2
    if_icmplt Body
    aload_1
    monitorexit
Unlocked:
    return
Handler:
    aload_1
    monitorexit
    athrow
.end method

; Both ways out call one subroutine to unlock.
.method withSubroutine()V
    .limit stack 2
    .limit locals 4
    .catch all from Locked to Leave using Handler
    aload_0
    astore_1
    aload_1
    monitorenter
Locked:
    aload_0
    invokespecial Old/reverse()V
Leave:
    jsr Unlock
    return
Handler:
    astore_3
    jsr Unlock
    aload_3
    athrow
Unlock:
    astore_2
    aload_1
    monitorexit
    ret 2
.end method

.method synchronized withFlag()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial Old/reverse()V
    return
.end method

.method private reverse()V
    .limit stack 7
    .limit locals 4
    aload_0
    getfield Old/intArray [I
    astore_1
    iconst_0
    istore_2
    aload_1
    arraylength
    istore_3
    goto Test
Body:
    aload_1
    iload_2
    aload_1
    iload_3
    iaload
    aload_1
    iload_3
    aload_1
    iload_2
    iaload
    iastore
    iastore
    iinc 2 1
Test:
    iinc 3 -1
    iload_2
    iload_3
    if_icmplt Body
    return
.end method
