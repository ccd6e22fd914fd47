; A program that is Jasmin alone: a synchronized block with the lock kept on the operand stack.
; version: 45.3
.class public BareAssembly
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    .limit stack 4
    .limit locals 1
    aload_0
    dup
    monitorenter
    getstatic java/lang/System/out Ljava/io/PrintStream;
    aload_0
    invokestatic java/lang/Thread/holdsLock(Ljava/lang/Object;)Z
    invokevirtual java/io/PrintStream/println(Z)V
    monitorexit
    getstatic java/lang/System/out Ljava/io/PrintStream;
    aload_0
    invokestatic java/lang/Thread/holdsLock(Ljava/lang/Object;)Z
    invokevirtual java/io/PrintStream/println(Z)V
    return
.end method
