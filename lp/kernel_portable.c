#define LANES 2
#define KERNEL_SYMBOL KERNEL_PORTABLE
#define KERNEL_NAME "tableau (portable)"
#include "lp/kernel_body.h"
