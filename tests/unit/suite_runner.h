/* tests/unit/suite_runner.h: the main function of a test program that has one list of tests. */
#pragma once
#include <check.h>
#include <stdlib.h>

#define RUN_TESTS(name, ...)                                          \
    int main(void)                                                    \
    {                                                                 \
        return run_tests(name, (const TTest *[]){__VA_ARGS__, NULL}); \
    }

static inline int run_tests(const char *name, const TTest *const *tests)
{
    TCase *test_case = tcase_create(name);
    tcase_set_timeout(test_case, 120);
    for (; *tests; tests++)
        tcase_add_test(test_case, *tests);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, test_case);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
