/* natives/invoke/member_name.h: java.lang.invoke.MemberName, the library's handle on a method or a field. */
#pragma once
#include "runtime/class.h"

/* Makes member stand for method, called as a Method of java.lang.reflect would be. */
void member_name_set_method(Object *member, Method *method);
