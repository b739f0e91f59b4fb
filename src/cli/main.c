#include "cli/cli.h"

int main(void) {
    return PL_EXIT_USAGE;
}
