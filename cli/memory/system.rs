//! What the operating system says about memory, and what it is told.

/// The least of the machine's memory, the control group's limit and the process's own limits.
#[cfg(unix)]
pub fn allowance() -> Option<usize> {
    // SAFETY: `sysconf` only reads.
    let (pages, page_size) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let machine = usize::try_from(pages).ok().map(|pages| pages.saturating_mul(page_size as usize));
    [machine, control_group_limit(), process_limit()].into_iter().flatten().min()
}

#[cfg(not(unix))]
pub fn allowance() -> Option<usize> {
    None
}

/// The bytes of the process that lie in memory. The allocator calls this, so it must not allocate.
pub fn resident() -> Option<isize> {
    #[cfg(target_os = "linux")]
    {
        let mut line = [0; 128];
        let length = std::io::Read::read(&mut std::fs::File::open("/proc/self/statm").ok()?, &mut line).ok()?;
        let pages: isize = str::from_utf8(&line[..length]).ok()?.split(' ').nth(1)?.parse().ok()?;
        // SAFETY: `sysconf` only reads.
        pages.checked_mul(unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as isize)
    }
    #[cfg(not(target_os = "linux"))]
    None
}

/// What `ulimit -v` or `ulimit -d` has set.
#[cfg(unix)]
fn process_limit() -> Option<usize> {
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`.
        let known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
        usize::try_from(limit.rlim_cur).ok().filter(|_| known && limit.rlim_cur != libc::RLIM_INFINITY)
    });
    limits.into_iter().flatten().min()
}

/// The tightest limit of this process's Linux control group and its ancestors, in either version of the hierarchy.
#[cfg(unix)]
fn control_group_limit() -> Option<usize> {
    use std::fs::read_to_string;
    use std::path::Path;

    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let limits = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group| read_to_string(Path::new(root).join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(group).ancestors().filter_map(read).min()
    });
    limits.min()
}

/// Tunes glibc's allocator. Its fast bins scatter the memory of a freed syntax tree, which doubles the time for a
/// program of very many rules. Under `ulimit -v`, it must not spend 64 MB of address space on each thread's own heap.
pub fn prepare() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this sets a parameter of the allocator before any other thread exists.
    unsafe {
        libc::mallopt(libc::M_MXFAST, 0);
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if process_limit().is_some() {
        // SAFETY: this sets a parameter of the allocator before any other thread exists.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}

/// Asks for huge pages under a large block: they save most page faults and address translations.
#[inline]
pub fn advise(block: *mut u8, size: usize) {
    #[cfg(target_os = "linux")]
    if size >= 2 << 20 {
        // Advice on part of a mapping would split it, and a split mapping cannot grow in place.
        let offset = block.addr() % 4096;
        // SAFETY: the advice changes no content, and covers only pages that the block lies on.
        unsafe { libc::madvise(block.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (block, size);
}
