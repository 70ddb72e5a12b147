#include "cli/program.h"

int main(int count, char **words) {
    return run_program(words + (count > 0), &MIBS_COMMAND);
}
