#pragma once

#include "io/draft.h"

// Whether the first word is "leader" or "follower", as in no other format.
bool blp_begins(Text *text);
bool blp_read(Text *text, Draft *draft);

// True for a word that can name a variable only in quotes.
bool blp_is_reserved(const char *word);
