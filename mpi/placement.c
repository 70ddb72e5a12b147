#include "mpi/placement.h"

#include "base/memory.h"

#include <fcntl.h>
#include <hwloc.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

// All Stackel jobs on a machine claim a core by locking one byte of this file. The kernel drops the
// lock with the process, however that ends.
static int open_claims(void) {
    const char *path = getenv("STACKEL_CORE_CLAIMS");
    path = path ? path : "/tmp/stackel-core-claims";
    int file = open(path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0 && (file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600)) >= 0)
        fchmod(file, 0666);
    return file >= 0 ? file : open(path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
}

static bool claim(int file, hwloc_obj_t core) {
    struct flock lock = {.l_type = F_WRLCK,
                         .l_whence = SEEK_SET,
                         .l_start = hwloc_bitmap_first(core->cpuset),
                         .l_len = 1};
    return fcntl(file, F_SETLK, &lock) == 0;
}

// The ranks start their search evenly spaced, which spreads them over sockets and caches. Each
// one's own stretch comes first, so that ranks of one job rarely race.
static hwloc_obj_t claim_core(hwloc_topology_t topology, hwloc_const_cpuset_t mask, int depth,
                              int index, int count, int file) {
    int cores = (int)hwloc_get_nbobjs_inside_cpuset_by_depth(topology, mask, depth);
    for (int tried = 0; tried < cores && count <= cores && cores > 1; tried++) {
        int place = (index * cores / count + tried) % cores;
        hwloc_obj_t core =
            hwloc_get_obj_inside_cpuset_by_depth(topology, mask, depth, (unsigned)place);
        if (claim(file, core))
            return core;
    }
    return NULL;
}

// hwloc reports the default policy and an explicit local one alike, and can restore only the first.
static bool has_default_memory_policy(void) {
#ifdef SYS_get_mempolicy
    int mode = -1;
    return syscall(SYS_get_mempolicy, &mode, NULL, 0UL, NULL, 0UL) == 0 && mode == 0;
#else
    return false;
#endif
}

// Preferring the local node still lets memory spill over, where binding strictly would fail.
static bool keep_memory_local(hwloc_topology_t topology, hwloc_const_cpuset_t cpus) {
    return hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_NUMANODE) > 1 &&
           has_default_memory_policy() &&
           hwloc_set_membind(topology, cpus, HWLOC_MEMBIND_BIND, HWLOC_MEMBIND_THREAD) == 0;
}

static bool bind_thread(Placement *placement, hwloc_topology_t topology, hwloc_obj_t core) {
    hwloc_cpuset_t old = hwloc_bitmap_alloc();
    bool bound = hwloc_get_cpubind(topology, old, HWLOC_CPUBIND_THREAD) == 0 &&
                 hwloc_set_cpubind(topology, core->cpuset, HWLOC_CPUBIND_THREAD) == 0;
    if (bound) {
        hwloc_bitmap_asprintf(&placement->old_binding, old);
        placement->set_memory_policy = keep_memory_local(topology, core->cpuset);
    }
    hwloc_bitmap_free(old);
    return bound;
}

static double cache_share(hwloc_topology_t topology, hwloc_const_cpuset_t cpus, int count) {
    double share = 0, all = hwloc_bitmap_weight(hwloc_topology_get_allowed_cpuset(topology));
    for (hwloc_obj_t at =
             hwloc_get_pu_obj_by_os_index(topology, (unsigned)hwloc_bitmap_first(cpus));
         at; at = at->parent)
        if (hwloc_obj_type_is_dcache(at->type)) {
            double sharers = count * hwloc_bitmap_weight(at->cpuset) / all;
            share = (double)at->attr->cache.size / (sharers > 1 ? sharers : 1);
        }
    return share;
}

static void describe(Placement *placement, hwloc_topology_t topology, hwloc_const_cpuset_t cpus,
                     const char *how) {
    char cpu_list[64], node_list[32];
    hwloc_bitmap_t nodes = hwloc_bitmap_alloc();
    hwloc_cpuset_to_nodeset(topology, cpus, nodes);
    hwloc_bitmap_list_snprintf(cpu_list, sizeof cpu_list, cpus);
    hwloc_bitmap_list_snprintf(node_list, sizeof node_list, nodes);
    hwloc_bitmap_free(nodes);
    snprintf(placement->description, sizeof placement->description,
             "CPU %s, NUMA node %s, %.1f MiB of cache, %s", cpu_list, node_list,
             placement->cache_bytes / (1 << 20), how);
}

// hwloc honours cgroups but not the affinity mask, so the mask is read and never widened.
static void settle_on(Placement *placement, hwloc_topology_t topology, hwloc_cpuset_t mask,
                      int index, int count, bool bind) {
    hwloc_const_cpuset_t allowed = hwloc_topology_get_allowed_cpuset(topology);
    if (hwloc_get_cpubind(topology, mask, HWLOC_CPUBIND_THREAD) != 0 ||
        !hwloc_bitmap_intersects(mask, allowed))
        hwloc_bitmap_copy(mask, allowed);
    hwloc_bitmap_and(mask, mask, allowed);
    placement->crowded = count > hwloc_bitmap_weight(allowed);
    placement->lock = bind ? open_claims() : -1;
    int depth = hwloc_get_type_or_below_depth(topology, HWLOC_OBJ_CORE);
    hwloc_obj_t core = placement->lock >= 0
                           ? claim_core(topology, mask, depth, index, count, placement->lock)
                           : NULL;
    const char *how = hwloc_bitmap_isequal(mask, allowed) ? "unbound" : "bound by the launcher";
    if (core && bind_thread(placement, topology, core)) {
        hwloc_bitmap_copy(mask, core->cpuset);
        how = "bound by Stackel";
    } else if (placement->lock >= 0 &&
               hwloc_get_nbobjs_inside_cpuset_by_depth(topology, mask, depth) == 1) {
        claim(placement->lock, hwloc_get_obj_inside_cpuset_by_depth(topology, mask, depth, 0));
    }
    placement->cache_bytes = cache_share(topology, mask, count);
    describe(placement, topology, mask, how);
}

static bool load_topology(hwloc_topology_t *topology) {
    if (hwloc_topology_init(topology) != 0)
        return false;
    if (hwloc_topology_load(*topology) == 0)
        return true;
    hwloc_topology_destroy(*topology);
    return false;
}

Placement placement_settle(int index, int count, bool bind) {
    Placement placement = {.neighbours = count, .description = "placement unknown", .lock = -1};
    hwloc_topology_t topology;
    if (!load_topology(&topology))
        return placement;
    hwloc_cpuset_t mask = hwloc_bitmap_alloc();
    settle_on(&placement, topology, mask, index, count, bind);
    hwloc_bitmap_free(mask);
    hwloc_topology_destroy(topology);
    return placement;
}

void placement_release(Placement *placement) {
    hwloc_topology_t topology;
    if (placement->old_binding && load_topology(&topology)) {
        hwloc_cpuset_t mask = hwloc_bitmap_alloc();
        if (hwloc_bitmap_sscanf(mask, placement->old_binding) == 0)
            hwloc_set_cpubind(topology, mask, HWLOC_CPUBIND_THREAD);
        if (placement->set_memory_policy)
            hwloc_set_membind(topology, mask, HWLOC_MEMBIND_DEFAULT, HWLOC_MEMBIND_THREAD);
        hwloc_bitmap_free(mask);
        hwloc_topology_destroy(topology);
    }
    free(placement->old_binding);
    if (placement->lock >= 0)
        close(placement->lock);
}
