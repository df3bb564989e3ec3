/* A forked child gets an error, and never hangs. */

#define _POSIX_C_SOURCE 200809L

#include <sys/wait.h>

#include "system.h"

static si_result sort_a_pair(si_model *sorter) {
    int32_t pair[] = {2, 1};
    si_stack stack = stack_of(SI_INT32, pair, 1, 2);
    si_result status = si_sort(sorter, &stack, 0, pair, 2);
    CHECK(status != SI_OK || pair[0] == 1);
    return status;
}

int main(void) {
    si_model *sorter = new_sorter(), *model;
    pid_t child = fork();
    if (child == 0) {
        fail_on_a_hang();
        FAILS(sort_a_pair(sorter), SI_ERROR_FORKED, "forked");
        FAILS(si_triangulator_new(NULL, &model), SI_ERROR_FORKED, "forked");
        FAILS(si_free(sorter), SI_ERROR_FORKED, "forked");
        CHECK(strcmp(si_version(), SI_VERSION) == 0);
        _exit(EXIT_SUCCESS);
    }
    int outcome;
    CHECK(waitpid(child, &outcome, 0) == child && outcome == 0);
    OK(sort_a_pair(sorter));
    OK(si_free(sorter));
    return EXIT_SUCCESS;
}
