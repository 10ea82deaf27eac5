//! The control groups that cap this process's memory, in both of Linux's layouts.

use std::fs;
use std::path::{Path, PathBuf};

/// How a version of cgroups names its files.
struct Layout {
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` that count cached files, which the kernel gives up when it must.
    cache: [&'static str; 2],
}

const VERSION_1: Layout = Layout {
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cache: ["total_active_file ", "total_inactive_file "],
};
const VERSION_2: Layout = Layout {
    limit: "memory.max",
    usage: "memory.current",
    cache: ["active_file ", "inactive_file "],
};

pub struct Group {
    folder: PathBuf,
    layout: &'static Layout,
}

impl Group {
    /// Those with a limit among the process's own group and the groups around it. `root` is `/`.
    pub fn all(root: &Path) -> Vec<Self> {
        let read = |path| fs::read_to_string(root.join(path)).unwrap_or_default();
        let (memberships, mounts) = (read("proc/self/cgroup"), read("proc/self/mountinfo"));
        let mut groups = Vec::new();
        for Mount { layout, part, place, controller } in mounts.lines().filter_map(Mount::read) {
            // A line is `number:controllers:path`.
            let own = memberships.lines().find_map(|line| {
                let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
                controllers.split(',').any(|it| it == controller).then_some(Path::new(path))
            });
            // A container has only its own part of the tree mounted.
            let within = own.and_then(|own| own.strip_prefix(part).ok());
            for path in within.into_iter().flat_map(Path::ancestors) {
                let folder = root.join(place.trim_start_matches('/')).join(path);
                groups.push(Self { folder, layout });
            }
        }
        groups.retain(|group| group.limit().is_some());
        groups
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.join(name)).unwrap_or_default()
    }

    /// Version 1 writes "no limit" as a number near 2^63.
    pub fn limit(&self) -> Option<u64> {
        figure(&self.read(self.layout.limit), "").filter(|&limit| limit < 1 << 60)
    }

    /// What all processes in the group hold together.
    pub fn held(&self) -> u64 {
        let statistics = self.read("memory.stat");
        let cache = self.layout.cache.iter().filter_map(|label| figure(&statistics, label)).sum();
        figure(&self.read(self.layout.usage), "").unwrap_or(0).saturating_sub(cache)
    }
}

/// A part of a tree of groups, and the place where it is mounted.
struct Mount {
    layout: &'static Layout,
    controller: &'static str,
    part: String,
    place: String,
}

impl Mount {
    /// A line of `mountinfo`, as proc(5) describes it.
    fn read(line: &str) -> Option<Self> {
        let (front, back) = line.split_once(" - ")?;
        let (layout, controller) = match back.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => (&VERSION_2, ""),
            ["cgroup", _, options] if options.split(',').any(|it| it == "memory") => {
                (&VERSION_1, "memory")
            }
            _ => return None,
        };
        let field =
            |place| Some(front.split(' ').nth(place)?.replace("\\040", " ").replace("\\134", "\\"));
        Some(Self { layout, controller, part: field(3)?, place: field(4)? })
    }
}

/// The number after `label` at the start of a line of the kernel's; `None` also where it says "unlimited".
pub(super) fn figure(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
