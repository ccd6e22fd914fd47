// Locking that javac never emits (JVMS 2.11.10). With "inflate", each object has been waited on first.
// args:
// args: inflate
import java.util.concurrent.CountDownLatch;

public class UnbalancedLocking {
    interface Case { void run(Mon a, Object b) throws Throwable; }
    static boolean inflate;

    public static void probe(String where, Object a, Object b) {
        System.out.println("  " + where + ": holds A=" + Thread.holdsLock(a) + " B=" + Thread.holdsLock(b));
    }

    public static void caught(Throwable t) {
        StackTraceElement[] s = t.getStackTrace();
        System.out.println("  threw " + t.getClass().getName() + " message=" + t.getMessage() + " cause=" + t.getCause()
            + " suppressed=" + t.getSuppressed().length + " top=" + s[0].getClassName() + "." + s[0].getMethodName());
    }

    static void attempt(Case c, Mon a, Object b) {
        try { c.run(a, b); System.out.println("  returned normally"); } catch (Throwable t) { caught(t); }
    }

    static void run(String name, Case c) throws Exception {
        System.out.println(name);
        Mon a = new Mon();
        Object b = new Object();
        if (inflate) { synchronized (a) { a.wait(1); } synchronized (b) { b.wait(1); } }
        attempt(c, a, b);
        probe("afterwards", a, b);
        System.out.println("  another thread can lock A=" + Check.isFree(a) + " B=" + Check.isFree(b));
    }

    static void ownedByOther(Mon a, Object b) throws Exception {
        CountDownLatch held = new CountDownLatch(1), done = new CountDownLatch(1);
        Thread t = new Thread(() -> {
            synchronized (a) {
                held.countDown();
                try { done.await(); } catch (InterruptedException e) { throw new AssertionError(e); }
                probe("owner thread", a, b);
            }
        });
        t.start();
        held.await();
        try { Mon.exitUnowned(a, b); } finally { done.countDown(); t.join(); }
    }

    static Case underCallersLock(Case c) {
        return (a, b) -> { synchronized (a) { attempt(c, a, b); probe("still in caller's block", a, b); } };
    }

    public static void main(String[] args) throws Exception {
        inflate = args.length > 0 && args[0].equals("inflate");
        run("1 exitUnowned", Mon::exitUnowned);
        run("1b exit, owned by another thread", UnbalancedLocking::ownedByOther);
        run("2 returnHolding", Mon::returnHolding);
        run("2b returnHoldingMany", Mon::returnHoldingMany);
        run("2c returnHoldingCatch", Mon::returnHoldingCatch);
        run("2d returnHolding under caller's lock", underCallersLock(Mon::returnHolding));
        run("3 throwHolding", Mon::throwHolding);
        run("4 syncExitReturn", Mon::syncExitReturn);
        run("4b syncExitThrow", Mon::syncExitThrow);
        run("4c syncExitReenter", Mon::syncExitReenter);
        run("4d syncExitEnterOther", Mon::syncExitEnterOther);
        run("4e syncEnterReturn", Mon::syncEnterReturn);
        run("4f syncEnterOtherCatch", Mon::syncEnterOtherCatch);
        run("4g syncExitReturn under caller's lock", underCallersLock(Mon::syncExitReturn));
        run("5 enterNull", Mon::enterNull);
        run("5b exitNull", Mon::exitNull);
        run("6 handOverHand", Mon::handOverHand);
        run("6b interleavedRecursive", Mon::interleavedRecursive);
        run("7 calleeExit", Mon::calleeExit);
        run("7b calleeExitNoCatch", Mon::calleeExitNoCatch);
        run("7c calleeEnter", Mon::calleeEnter);
        run("8 exitTwice", Mon::exitTwice);
        run("9 loopEnter", Mon::loopEnter);
        run("10 jsrUnlock", Mon::jsrUnlock);
    }
}
//--- Mon.j
; Monitor bytecode that javac never emits. Static cases take (A, B); in synchronized cases A is `this`.
.class public Mon
.super java/lang/Object

.method public <init>()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
.end method

; 1. monitorexit on an object nobody owns (1b: the driver has another thread own it)
.method public static exitUnowned(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorexit
    return
.end method

; 2. return with A still entered
.method public static returnHolding(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    return
.end method

; 2b. return with A entered twice and B once
.method public static returnHoldingMany(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    aload_0
    monitorenter
    aload_1
    monitorenter
    return
.end method

; 2c. as 2, but a handler in this frame covers the return instruction
.method public static returnHoldingCatch(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    .catch java/lang/IllegalMonitorStateException from From to To using To
    aload_0
    monitorenter
From:
    return
To:
    invokestatic UnbalancedLocking/caught(Ljava/lang/Throwable;)V
    ldc "in handler"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorexit
    return
.end method

; 3. exception escapes with A still entered
.method public static throwHolding(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    new java/lang/RuntimeException
    dup
    ldc "original"
    invokespecial java/lang/RuntimeException/<init>(Ljava/lang/String;)V
    athrow
.end method

; 4. synchronized method exits its own lock, then returns
.method public synchronized syncExitReturn(Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorexit
    ldc "after exit"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    return
.end method

; 4b. synchronized method exits its own lock, then throws
.method public synchronized syncExitThrow(Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorexit
    new java/lang/RuntimeException
    dup
    ldc "original"
    invokespecial java/lang/RuntimeException/<init>(Ljava/lang/String;)V
    athrow
.end method

; 4c. synchronized method exits its own lock, enters it again, returns
.method public synchronized syncExitReenter(Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorexit
    ldc "after exit"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorenter
    ldc "after re-enter"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    return
.end method

; 4d. synchronized method exits its own lock, enters B, returns
.method public synchronized syncExitEnterOther(Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorexit
    aload_1
    monitorenter
    ldc "before return"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    return
.end method

; 4e. synchronized method enters its own lock once more and returns
.method public synchronized syncEnterReturn(Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    return
.end method

; 4f. synchronized method returns holding B; own handler shows whether `this` is already released
.method public synchronized syncEnterOtherCatch(Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    .catch java/lang/IllegalMonitorStateException from From to To using To
    aload_1
    monitorenter
From:
    return
To:
    invokestatic UnbalancedLocking/caught(Ljava/lang/Throwable;)V
    ldc "in handler"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_1
    monitorexit
    return
.end method

; 5. monitorenter on null
.method public static enterNull(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aconst_null
    monitorenter
    return
.end method

; 5b. monitorexit on null
.method public static exitNull(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aconst_null
    monitorexit
    return
.end method

; 6. enter A, enter B, exit A, exit B
.method public static handOverHand(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    aload_1
    monitorenter
    ldc "after enter A, B"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorexit
    ldc "after exit A"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_1
    monitorexit
    return
.end method

; 6b. enter A, enter B, enter A, exit A, exit A, enter A, exit B, exit A
.method public static interleavedRecursive(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    aload_1
    monitorenter
    aload_0
    monitorenter
    aload_0
    monitorexit
    ldc "after 1st exit A"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorexit
    ldc "after 2nd exit A"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorenter
    aload_1
    monitorexit
    ldc "after enter A, exit B"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorexit
    return
.end method

; 7. caller enters A, callee exits it, caller catches, then exits A itself
.method public static calleeExit(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    .catch java/lang/IllegalMonitorStateException from From to To using Handler
    aload_0
    monitorenter
From:
    aload_0
    aload_1
    invokestatic Mon/exitUnowned(Ljava/lang/Object;Ljava/lang/Object;)V
To:
    ldc "callee returned"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    return
Handler:
    invokestatic UnbalancedLocking/caught(Ljava/lang/Throwable;)V
    ldc "in caller handler"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorexit
    return
.end method

; 7b. as 7 with no handler
.method public static calleeExitNoCatch(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    aload_0
    aload_1
    invokestatic Mon/exitUnowned(Ljava/lang/Object;Ljava/lang/Object;)V
    return
.end method

; 7c. callee enters A and returns, caller would exit it
.method public static calleeEnter(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    aload_1
    invokestatic Mon/returnHolding(Ljava/lang/Object;Ljava/lang/Object;)V
    ldc "callee returned"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    aload_0
    monitorexit
    return
.end method

; 8. enter once, exit twice
.method public static exitTwice(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    aload_0
    monitorenter
    aload_0
    monitorexit
    aload_0
    monitorexit
    return
.end method

; 9. 1000 enters then 1000 exits in one frame: the lock count has no static bound
.method public static loopEnter(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    sipush 1000
    istore_2
L1:
    aload_0
    monitorenter
    iinc 2 -1
    iload_2
    ifgt L1
    ldc "after 1000 enters"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
    sipush 1000
    istore_2
L2:
    aload_0
    monitorexit
    iinc 2 -1
    iload_2
    ifgt L2
    return
.end method

; 10. JDK 1.1 style synchronized block: monitorexit in a jsr subroutine
.method public static jsrUnlock(Ljava/lang/Object;Ljava/lang/Object;)V
    .limit stack 4
    .limit locals 5
    .catch all from From to To using Handler
    aload_0
    monitorenter
From:
    ldc "in block"
    aload_0
    aload_1
    invokestatic UnbalancedLocking/probe(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Object;)V
To:
    jsr Sub
    return
Handler:
    astore_2
    jsr Sub
    aload_2
    athrow
Sub:
    astore_3
    aload_0
    monitorexit
    ret 3
.end method

