// The one place where bytes become text.
#pragma once

#include "base/bytes.h"

#include <stdbool.h>

// Rewrites UTF-8, UTF-16 or Latin-1 as UTF-8 with "\n" for line ends, plain spaces for no-break
// ones and no byte-order mark. False, with the line, if the bytes are not text.
bool encoding_normalise(Bytes *bytes, int *bad_line);

// A UTF-8 copy of a string from outside a file, such as a file's name.
char *encoding_clean_copy(const char *text, size_t length);
