#pragma once

// The hardware threads that this machine lets the job use.
int placement_processors(void);
