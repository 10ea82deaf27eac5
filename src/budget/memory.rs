//! Whether memory is running out. A failed allocation would end the process, so work is stopped a little earlier.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::Stop;
use super::cgroup::{Group, figure};

const MEBIBYTE: u64 = 1 << 20;
/// The allocator takes address space in blocks of 64 MiB.
const MARGIN: u64 = 72 * MEBIBYTE;
/// A smaller allocation fits in the margin, and is not worth reading the kernel's files.
const LARGE: usize = 8 << 20;

/// A supply of memory: the address space, a control group, or the machine.
struct Pool {
    free: u64,
    /// How much should stay free.
    margin: u64,
}

/// Reads the kernel's files, which only Linux has.
struct Gauge {
    root: PathBuf,
    groups: Vec<Group>,
}

static GAUGE: LazyLock<Gauge> = LazyLock::new(|| Gauge::under(Path::new("/")));

impl Gauge {
    fn under(root: &Path) -> Self {
        Self { root: root.into(), groups: Group::all(root) }
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.root.join(path)).unwrap_or_default()
    }

    /// The supplies of real memory. The kernel lends more than they have, and kills whoever uses it.
    fn real_pools(&self) -> Vec<Pool> {
        let mut pools = Vec::new();
        for group in &self.groups {
            let pool = |limit: u64| Pool {
                free: limit.saturating_sub(group.held()),
                margin: MARGIN.min(limit / 8),
            };
            pools.extend(group.limit().map(pool));
        }
        let machine = self.read("proc/meminfo");
        let kibibytes = figure(&machine, "MemAvailable:").zip(figure(&machine, "MemTotal:"));
        pools.extend(kibibytes.map(|(free, total)| Pool {
            free: free << 10,
            margin: (5 * MARGIN).min((total << 10) / 8),
        }));
        pools
    }

    fn has_room_for(&self, bytes: u64) -> bool {
        self.real_pools().iter().all(|pool| bytes.saturating_add(pool.margin) <= pool.free)
    }

    /// The address space that the process has, and the memory that it holds.
    fn sizes(&self) -> [u64; 2] {
        let status = self.read("proc/self/status");
        ["VmSize:", "VmRSS:"].map(|label| figure(&status, label).unwrap_or(0) << 10)
    }

    /// Whether a pool is near its end, or would not last if the process grew by `growth` again.
    fn is_short(&self, [mapped, resident]: [u64; 2], growth: u64) -> bool {
        let addresses = figure(&self.read("proc/self/limits"), "Max address space")
            .map(|most| Pool { free: most.saturating_sub(mapped), margin: MARGIN });
        self.real_pools().into_iter().chain(addresses).any(|Pool { free, margin }| {
            // Stopping work that holds little would not help.
            free < margin.max(growth + growth / 2) && resident > 2 * margin.min(2 * MARGIN)
        })
    }
}

/// Whether the process is still growing near its cap on address space, that of a control group, or the end of the
/// machine's memory.
pub fn is_short() -> bool {
    /// Growth over a longer time says nothing of its pace.
    const RECENT: Duration = Duration::from_millis(200);
    static LAST_LOOK: Mutex<Option<(Instant, u64)>> = Mutex::new(None);
    let sizes @ [_, resident] = GAUGE.sizes();
    let look = (Instant::now(), resident);
    match LAST_LOOK.lock().unwrap_or_else(PoisonError::into_inner).replace(look) {
        Some((_, before)) if resident <= before => false,
        Some((time, before)) if time.elapsed() < RECENT => GAUGE.is_short(sizes, resident - before),
        _ => GAUGE.is_short(sizes, 0),
    }
}

/// Whether so many bytes of address space can be had.
pub(super) fn has_addresses_for(bytes: usize) -> bool {
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}

/// Refuses work that is about to allocate `count` items, if the memory cannot be had.
#[inline]
pub fn afford<T>(count: usize) -> Result<(), Stop> {
    let bytes = count.saturating_mul(size_of::<T>());
    if bytes < LARGE { Ok(()) } else { afford_large(bytes) }
}

#[cold]
fn afford_large(bytes: usize) -> Result<(), Stop> {
    /// Too little can be filled in this time to change the answer, and a loop may ask at every step.
    const MOMENT: Duration = Duration::from_millis(5);
    static GRANTED: Mutex<Option<(Instant, usize)>> = Mutex::new(None);
    super::poll()?;
    let mut granted = GRANTED.lock().unwrap_or_else(PoisonError::into_inner);
    if granted.is_some_and(|(time, most)| bytes <= most && time.elapsed() < MOMENT) {
        return Ok(());
    }
    if !has_addresses_for(bytes.saturating_add(LARGE)) || !GAUGE.has_room_for(bytes as u64) {
        return Err(Stop::NoMemory);
    }
    *granted = Some((Instant::now(), bytes));
    Ok(())
}

/// Makes room for one more item in a vector that is full.
#[cold]
pub fn grow<T>(items: &mut Vec<T>) -> Result<(), Stop> {
    // A long vector grows by a quarter, as doubling it would be refused sooner.
    let more = if size_of_val(&items[..]) < LARGE { items.len().max(4) } else { items.len() / 4 };
    afford::<T>(more)?;
    items.try_reserve_exact(more).map_err(|_| Stop::NoMemory)
}

/// `collect` for work on each of very many items: it polls, and asks for its memory.
pub fn gather<T, E: From<Stop>>(items: impl Iterator<Item = Result<T, E>>) -> Result<Vec<T>, E> {
    let mut all = room_for(items.size_hint().0)?;
    for item in items {
        super::poll()?;
        if all.len() == all.capacity() {
            grow(&mut all)?;
        }
        all.push(item?);
    }
    Ok(all)
}

/// An empty vector with room for `count` items, if the memory can be had.
pub fn room_for<T>(count: usize) -> Result<Vec<T>, Stop> {
    afford::<T>(count)?;
    let mut room = Vec::new();
    room.try_reserve_exact(count).map_or(Err(Stop::NoMemory), |()| Ok(room))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A gauge on a mock of the kernel's files, where `#` stands for a million.
    fn mock(files: &[(&str, &str)]) -> (Gauge, tempfile::TempDir) {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text.replace('#', "000000")).unwrap();
        }
        (Gauge::under(root.path()), root)
    }

    fn free_megabytes(files: &[(&str, &str)]) -> Vec<u64> {
        mock(files).0.real_pools().iter().map(|pool| pool.free / 1_000_000).collect()
    }

    const UNIFIED: (&str, &str) =
        ("proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");

    #[test]
    fn every_group_around_the_process_counts() {
        let free = free_megabytes(&[
            UNIFIED,
            ("proc/self/cgroup", "0::/user.slice/app/a:b.scope\n"),
            ("sys/fs/cgroup/user.slice/app/a:b.scope/memory.max", "900#\n"),
            ("sys/fs/cgroup/user.slice/app/a:b.scope/memory.current", "100#\n"),
            ("sys/fs/cgroup/user.slice/app/memory.max", "max\n"),
            ("sys/fs/cgroup/user.slice/memory.max", "2000#\n"),
            ("sys/fs/cgroup/user.slice/memory.current", "1950#\n"),
            ("sys/fs/cgroup/user.slice/memory.stat", "inactive_file 300#\nactive_file 20#\n"),
            ("sys/fs/cgroup/other/memory.max", "1#\n"),
        ]);
        assert_eq!(free, [800, 370]);
    }

    #[test]
    fn version_1_is_found_beside_version_2_and_in_a_container() {
        let mounts = "33 32 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
            36 32 0:33 /docker/7 /my\\040groups rw - cgroup cgroup rw,blkio,memory\n\
            42 32 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n";
        let free = free_megabytes(&[
            ("proc/self/mountinfo", mounts),
            ("proc/self/cgroup", "5:cpu:/\n4:blkio,memory:/docker/7/job\n0::/\n"),
            ("my groups/job/memory.limit_in_bytes", "9223372036854771712\n"),
            ("my groups/memory.limit_in_bytes", "500#\n"),
            ("my groups/memory.usage_in_bytes", "400#\n"),
            ("my groups/memory.stat", "inactive_file 1#\ntotal_inactive_file 50#\n"),
        ]);
        assert_eq!(free, [150]);
        assert!(free_megabytes(&[]).is_empty());
    }

    #[test]
    fn a_small_container_stops_work_in_time() {
        let (gauge, root) = mock(&[
            UNIFIED,
            ("proc/self/cgroup", "0::/\n"),
            ("sys/fs/cgroup/memory.max", "200#"),
            ("sys/fs/cgroup/memory.current", "120#"),
        ]);
        assert!(gauge.has_room_for(50_000_000) && !gauge.has_room_for(70_000_000));
        let sizes = [0, 120_000_000];
        assert!(!gauge.is_short(sizes, 1_000_000) && gauge.is_short(sizes, 60_000_000));
        fs::write(root.path().join("sys/fs/cgroup/memory.current"), "190000000").unwrap();
        assert!(gauge.is_short(sizes, 0) && !gauge.is_short([0, 5_000_000], 0));
    }
}
