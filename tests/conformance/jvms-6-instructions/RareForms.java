// What javac seldom or never emits: wide, the long jumps, subroutines, bare comparisons and implicit narrowing.
public class RareForms {
    public static void main(String[] args) {
        Check.print("wide:", Rare.wideLocals(3, 1L << 40, 1.5f, 2.25, "four"));
        Check.print("long jumps:", Rare.longJumps(3), Rare.wideConstant());
        Check.print("subroutines:", Rare.nestedSubroutines(1), Rare.leavesSubroutine(0), Rare.leavesSubroutine(1));
        Check.print("stack under a subroutine:", Rare.stackAcrossSubroutine(5));
        Check.print("values on the stack around a loop:", Rare.swapsInLoop(0), Rare.swapsInLoop(1), Rare.swapsInLoop(4));
        for (double d : new double[] {-1, 0, 1, Double.NaN}) Check.print("comparisons:", Rare.compare((float) d, d, (long) d));
        for (int n : new int[] {1, 2, 3, 0x180, 0x18000, -1}) {
            boolean[] flags = new boolean[1];
            byte[] bytes = new byte[1];
            Rare.storeUnnarrowed(flags, bytes, n);
            Check.print("narrowed:", Rare.asBoolean(n), (int) Rare.asByte(n), (int) Rare.asChar(n), (int) Rare.asShort(n),
                flags, bytes, Rare.flag, (int) Rare.small);
        }
        Check.print("handler entered normally:", Rare.fallsIntoHandler(true), Rare.fallsIntoHandler(false));
    }
}
//--- Rare.j
.class public Rare
.super java/lang/Object
.field public static flag Z
.field public static small B

.method public static wideLocals(IJFDLjava/lang/String;)D
    .limit stack 4
    .limit locals 65535
    iload_0
    istore 256
    lload_1
    lstore 300
    fload_3
    fstore 1000
    dload 4
    dstore 65533
    aload 6
    astore 40000
    iinc 256 -32768
    jsr Bump
    iload 256
    aload 40000
    invokevirtual java/lang/String/length()I
    iadd
    i2l
    lload 300
    ladd
    l2d
    fload 1000
    f2d
    dadd
    dload 65533
    dadd
    dreturn
Bump:
    astore 500
    iinc 256 1000
    ret 500
.end method

.method public static longJumps(I)I
    .limit stack 2
    .limit locals 3
    iconst_1
    istore_1
    goto_w Test
Double:
    astore_2
    iload_1
    iconst_2
    imul
    istore_1
    ret 2
Body:
    jsr Double
    iinc 0 -1
Test:
    iload_0
    ifle Done
    goto_w Body
Done:
    nop
    iload_1
    ireturn
.end method

.method public static wideConstant()Ljava/lang/String;
    .limit stack 1
    ldc_w "ldc_w"
    areturn
.end method

.method public static nestedSubroutines(I)I
    .limit stack 2
    .limit locals 3
    jsr Outer
    jsr Outer
    iload_0
    ireturn
Outer:
    astore_1
    jsr Inner
    iinc 0 1
    jsr Inner
    ret 1
Inner:
    astore_2
    iload_0
    iconst_3
    imul
    istore_0
    ret 2
.end method

; As `finally { if (n != 0) break; }` once compiled.
.method public static leavesSubroutine(I)I
    .limit stack 1
    .limit locals 2
    jsr Finally
    bipush 10
    ireturn
Finally:
    astore_1
    iload_0
    ifne Out
    ret 1
Out:
    bipush 20
    ireturn
.end method

.method public static stackAcrossSubroutine(I)I
    .limit stack 3
    .limit locals 2
    iload_0
    jsr Push
    isub
    ireturn
Push:
    astore_1
    iinc 0 100
    iload_0
    ret 1
.end method

.method public static swapsInLoop(I)I
    .limit stack 3
    .limit locals 1
    bipush 10
    iload_0
Again:
    iload_0
    ifeq Done
    swap
    iinc 0 -1
    goto Again
Done:
    isub
    ireturn
.end method

; The five results as the digits of one number.
.method public static compare(FDJ)I
    .limit stack 5
    .limit locals 5
    fload_0
    fconst_0
    fcmpl
    bipush 10
    imul
    fload_0
    fconst_0
    fcmpg
    iadd
    bipush 10
    imul
    dload_1
    dconst_0
    dcmpl
    iadd
    bipush 10
    imul
    dload_1
    dconst_0
    dcmpg
    iadd
    bipush 10
    imul
    lload_3
    lconst_0
    lcmp
    iadd
    sipush 11111
    iadd
    ireturn
.end method

.method public static asBoolean(I)Z
    .limit stack 1
    .limit locals 1
    iload_0
    ireturn
.end method

.method public static asByte(I)B
    .limit stack 1
    .limit locals 1
    iload_0
    ireturn
.end method

.method public static asChar(I)C
    .limit stack 1
    .limit locals 1
    iload_0
    ireturn
.end method

.method public static asShort(I)S
    .limit stack 1
    .limit locals 1
    iload_0
    ireturn
.end method

.method public static storeUnnarrowed([Z[BI)V
    .limit stack 3
    .limit locals 3
    aload_0
    iconst_0
    iload_2
    bastore
    aload_1
    iconst_0
    iload_2
    bastore
    iload_2
    putstatic Rare/flag Z
    iload_2
    putstatic Rare/small B
    return
.end method

.method public static fallsIntoHandler(Z)Ljava/lang/Object;
    .limit stack 4
    .limit locals 1
    .catch java/lang/Error from From to Handler using Handler
From:
    iload_0
    ifeq Make
    lconst_1
    new java/lang/InternalError
    dup
    invokespecial java/lang/InternalError/<init>()V
    athrow
Make:
    new java/lang/Error
    dup
    invokespecial java/lang/Error/<init>()V
Handler:
    areturn
.end method
