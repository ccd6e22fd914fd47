/* interp/handlers/monitors.inc: the two ways that Java code takes a monitor (JVMS 2.11.10).
 *
 * A synchronized block is bytecode: monitorenter, and a monitorexit on every way out, with a catch-all
 * handler for exceptions. A synchronized method has no such bytecode, only the flag ACC_SYNCHRONIZED. The
 * translator gives it a first instruction that enters and returns that exit; for an exception, unwind.c does
 * the exit. */

CASE(MONITORENTER) {
    Object *object = A.ref;
    CHECK_NULL(object);
    if (UNLIKELY(!monitor_enter_fast(self, object, frame))) {
        if (!monitor_has_room(self))
            goto stack_overflow;
        SAVE();
        monitor_enter_slow(self, A.ref, frame);
    }
    NEXT();
}

CASE(MONITOREXIT) {
    Object *object = A.ref;
    if (LIKELY(monitor_exit_is_simple(self, object, frame))) {
        monitor_exit_last(self);
        NEXT();
    }
    CHECK_NULL(object);
    TRY(monitor_exit_slow(self, object, frame));
    NEXT();
}

CASE(ENTER_SYNCHRONIZED) { /* the operand is the Class object of a static method, and otherwise null */
    Object *object = ip->x.value.ref ? ip->x.value.ref : fp[0].ref;
    if (UNLIKELY(!monitor_enter_fast(self, object, frame))) {
        SAVE();
        monitor_enter_slow(self, object, frame);
    }
    NEXT();
}

CASE(RETURN_SYNCHRONIZED) {
    const Hold *hold = self->last_hold;
    if (LIKELY(hold->frame == frame && hold[-1].frame != frame && !events_listener))
        monitor_exit_last(self);
    else
        TRY(unwind_check_return(self));
    RETURN(A);
}

CASE(RETURN_BALANCED) {
    if (UNLIKELY(self->last_hold->frame == frame))
        TRY(unwind_check_return(self));
    RETURN(A);
}
