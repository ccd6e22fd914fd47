// The opcodes that otherwise only classes made with ASM execute: dup_x2, dup2_x2, pop2 and jsr_w.
import java.nio.charset.StandardCharsets;

public class RareOpcodes {
    public static void main(String[] args) throws Exception {
        // Jasmin writes no jsr_w for a short jump, so a jsr and two nops make way for one.
        String narrow = new String(Check.bytesOf("Rare"), StandardCharsets.ISO_8859_1);
        String wide = narrow.replaceFirst("(?s)\u00a8(..)\0\0", "\u00c9\0\0$1");
        new Check.Loader().define("Rare", wide.getBytes(StandardCharsets.ISO_8859_1)).getMethod("run").invoke(null);
    }
}
//--- Rare.j
; version: 49.0
.class public Rare
.super java/lang/Object

.method static print(I)V
    .limit stack 2
    .limit locals 1
    getstatic java/lang/System/out Ljava/io/PrintStream;
    iload_0
    invokevirtual java/io/PrintStream/println(I)V
    return
.end method

.method public static run()V
    .limit stack 6
    .limit locals 2
    iconst_1
    iconst_2
    iconst_3
    dup_x2
    dup2_x2
    pop2
    invokestatic Rare/print(I)V
    invokestatic Rare/print(I)V
    invokestatic Rare/print(I)V
    invokestatic Rare/print(I)V
    jsr Subroutine
    nop
    nop
    iconst_5
    invokestatic Rare/print(I)V
    return
Subroutine:
    astore_1
    iconst_4
    invokestatic Rare/print(I)V
    ret 1
.end method
