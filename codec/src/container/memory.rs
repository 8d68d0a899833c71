//! How much memory the process may use, by its resource limits and its control groups.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

/// The least of the limits, in bytes. `None` if there is none, or the system does not tell.
pub(crate) fn limit() -> Option<u64> {
    static LIMIT: OnceLock<Option<u64>> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let read = |path: &Path| fs::read_to_string(path).ok();
        let proc = |name: &str| read(&Path::new("/proc").join(name)).unwrap_or_default();
        let groups = group_limit(&proc("self/cgroup"), &proc("self/mountinfo"), read);
        [resource_limit(&proc("self/limits")), groups, physical_memory(&proc("meminfo"))].into_iter().flatten().min()
    })
}

/// The lower of `ulimit -v` and `ulimit -d`.
fn resource_limit(limits: &str) -> Option<u64> {
    let soft_limit = |name| limits.lines().find_map(|line| first_number(line.strip_prefix(name)?));
    ["Max address space", "Max data size"].into_iter().filter_map(soft_limit).min()
}

fn physical_memory(meminfo: &str) -> Option<u64> {
    meminfo.lines().find_map(|line| first_number(line.strip_prefix("MemTotal:")?)?.checked_mul(1024))
}

/// The least limit of the process's control groups, of either version, and of the groups above them.
fn group_limit(groups: &str, mounts: &str, read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let group_where = |is_wanted: &dyn Fn(&str) -> bool| {
        let mut groups = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        groups.find(|(controllers, _)| is_wanted(controllers)).map(|(_, path)| Path::new(path))
    };
    let limit_under = |mount: &str| {
        let (place, kind) = mount.split_once(" - ")?;
        let (group, files): (_, &[_]) = match kind.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => (group_where(&str::is_empty)?, &["memory.max", "memory.high"]),
            ["cgroup", _, options] if has_memory(options) => (group_where(&has_memory)?, &["memory.limit_in_bytes"]),
            _ => return None,
        };
        let mut fields = place.split(' ').skip(3);
        let (root, mount_point) = (fields.next()?, Path::new(fields.next()?));
        // A container may see only its own group, under a name that is not the host's.
        let folders = group.strip_prefix(root).unwrap_or(Path::new("")).ancestors();
        let paths = folders.flat_map(|folder| files.iter().map(move |file| mount_point.join(folder).join(file)));
        paths.filter_map(|path| first_number(&read(&path)?)).min()
    };
    mounts.lines().filter_map(limit_under).min()
}

/// `None` for words such as `max` and `unlimited`.
fn first_number(text: &str) -> Option<u64> {
    text.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_soft_limit_counts() {
        let limits = |data, space| {
            format!(
                "Max data size  {data}  unlimited  bytes\nMax stack size  8  9  bytes\nMax address space  {space}  900  bytes\n"
            )
        };
        assert_eq!(resource_limit(&limits("unlimited", "unlimited")), None);
        assert_eq!(resource_limit(&limits("unlimited", "700")), Some(700));
        assert_eq!(resource_limit(&limits("300", "700")), Some(300));
    }

    #[test]
    fn a_group_is_bound_by_those_above_it() {
        let read = |path: &Path| match path.to_str()? {
            "/cg/jobs/night/memory.max" => Some("max\n".into()),
            "/cg/jobs/memory.max" => Some("5000\n".into()),
            "/cg/web/memory.high" => Some("800\n".into()),
            "/v1/memory.limit_in_bytes" => Some("3000\n".into()),
            _ => None,
        };
        let unified = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n";
        assert_eq!(group_limit("0::/jobs/night\n", unified, read), Some(5000));
        assert_eq!(group_limit("0::/web\n", unified, read), Some(800));
        assert_eq!(group_limit("0::/other\n", unified, read), None);
        let container = "31 22 0:27 /docker/1f /v1 ro - cgroup cgroup rw,memory\n";
        assert_eq!(group_limit("5:cpu:/x\n4:memory:/docker/1f\n", container, read), Some(3000));
    }
}
