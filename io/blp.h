#pragma once

#include "io/draft.h"

bool blp_read(Text *text, Draft *draft);

// True for a word that can name a variable only in quotes.
bool blp_is_reserved(const char *word);
