// What a file may hold. docs/formats.md states these to users.
#pragma once

enum {
    MAX_FILE_BYTES = 1 << 30, // after decompression
    MAX_NAME_BYTES = 1024,
    MAX_NESTING = 200,
};

// A bound or right-hand side this large means "none"; a coefficient must be smaller.
#define INFINITE_BOUND 1e20
