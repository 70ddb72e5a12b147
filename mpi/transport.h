#pragma once

// Before MPI_Init. Open MPI spends a fifth of a second looking for network cards, which ranks on
// one machine do not use. Whoever has chosen a transport, in any of Open MPI's ways, keeps it.
void transport_prefer_shared_memory(void);
