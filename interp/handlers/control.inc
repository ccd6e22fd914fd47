/* interp/handlers/control.inc: jumps, switches and athrow (JVMS 2.11.7), and the VM's own detours. */

#define BRANCH(NAME, condition) \
    CASE(NAME) {                \
        if (condition)          \
            JUMP(ip->x.jump);   \
        NEXT();                 \
    }

/* clang-format off */
BRANCH(IF_EQ,      A.i == B.i)
BRANCH(IF_NE,      A.i != B.i)
BRANCH(IF_LT,      A.i <  B.i)
BRANCH(IF_GE,      A.i >= B.i)
BRANCH(IF_GT,      A.i >  B.i)
BRANCH(IF_LE,      A.i <= B.i)
BRANCH(IF_EQ_K,    A.i == ip->x.k)
BRANCH(IF_NE_K,    A.i != ip->x.k)
BRANCH(IF_LT_K,    A.i <  ip->x.k)
BRANCH(IF_GE_K,    A.i >= ip->x.k)
BRANCH(IF_GT_K,    A.i >  ip->x.k)
BRANCH(IF_LE_K,    A.i <= ip->x.k)
BRANCH(IF_LEQ,     A.l == B.l) /* lcmp and its branch; the first two are if_acmp too */
BRANCH(IF_LNE,     A.l != B.l)
BRANCH(IF_LLT,     A.l <  B.l)
BRANCH(IF_LGE,     A.l >= B.l)
BRANCH(IF_LGT,     A.l >  B.l)
BRANCH(IF_LLE,     A.l <= B.l)
BRANCH(IF_NULL,    A.ref == NULL)
BRANCH(IF_NONNULL, A.ref != NULL)
/* clang-format on */

CASE(GOTO) {
    JUMP(ip->x.jump);
}

CASE(TABLESWITCH) {
    const SwitchTable *table = ip->x.table;
    uint32_t index = (uint32_t)(A.i - table->cases[0].key);
    JUMP(index < table->count ? table->cases[index].jump : table->default_jump);
}

CASE(LOOKUPSWITCH) {
    JUMP(lookup_jump(ip->x.table, A.i));
}

CASE(RET) { /* jsr is a CONST of the next pc, and a GOTO */
    ip = translation_landing(frame->method->translation, (unsigned)A.i);
    JUMP(0);
}

CASE(ATHROW) {
    CHECK_NULL(A.ref);
    THROW(self->exception = A.ref);
}

/* Resolves the symbolic reference of an instruction that runs for the first time. Usually link.c then
 * rewrites the instruction, and it is dispatched again. */
CASE(LINK) {
    SAVE();
    Method *callee;
    LinkOutcome outcome = link_instruction(self, &callee);
    if (outcome == LINK_REWRITTEN)
        DISPATCH();
    if (outcome == LINK_EXECUTED)
        NEXT();
    if (outcome == LINK_THREW)
        goto exception;
    B = A;
    INVOKE(callee);
}

CASE(HOOK) {
    SAVE();
    ip->x.hook(self, ip->b);
    NEXT();
}
