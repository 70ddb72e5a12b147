#include "mpi/placement.h"

#include <hwloc.h>

int placement_processors(void) {
    hwloc_topology_t topology;
    if (hwloc_topology_init(&topology) != 0)
        return 1;
    int count =
        hwloc_topology_load(topology) ? 1 : hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_PU);
    hwloc_topology_destroy(topology);
    return count;
}
