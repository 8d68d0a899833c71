//! Tunes glibc's allocator for coding blocks, and ends the program cleanly when memory runs out.
//!
//! Each block allocates and frees tens of megabytes. By default glibc hands them back to the kernel, which then
//! faults them in again 4 KiB at a time. Keeping them, in huge pages, removes most of the page faults.

/// Does nothing if the user has tuned the allocator, or has limited the address space, which the padding would use up.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "mallopt and madvise have no safe interface")]
pub fn tune_for_blocks() {
    /// Address space only: a page takes memory once it is used.
    const HEAP_SIZE: i32 = 256 << 20;
    /// The most that glibc allows.
    const LARGEST_KEPT: i32 = 32 << 20;
    const HUGE_PAGE: usize = 2 << 20;
    const DEFAULT_TOP_PAD: i32 = 128 << 10;

    if std::env::var_os("GLIBC_TUNABLES").is_some() || is_limited() {
        return;
    }
    // SAFETY: no other thread runs yet. `mallopt` and `madvise` change only how memory is obtained and backed,
    // `sbrk(0)` only reads the heap's end, and the one allocation is freed unused.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_KEPT);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * HEAP_SIZE);

        // Growing the heap once, with padding, gives one range to advise on.
        let start = libc::sbrk(0);
        libc::mallopt(libc::M_TOP_PAD, HEAP_SIZE);
        libc::free(std::hint::black_box(libc::malloc(HUGE_PAGE)));
        libc::mallopt(libc::M_TOP_PAD, DEFAULT_TOP_PAD);
        let first_page = start.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
        libc::madvise(first_page, libc::sbrk(0).addr().saturating_sub(first_page.addr()), libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn tune_for_blocks() {}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn is_limited() -> bool {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().any(|resource| getrlimit(resource).current.is_some())
}

/// Must run before any other thread does.
#[cfg(unix)]
pub fn prepare_for_limits() {
    // glibc would set aside 64 MiB of the address space for each thread, whatever that needs.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "mallopt has no safe interface")]
    if is_limited() {
        // SAFETY: no other thread runs yet, and this changes only how memory is obtained.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
    // The libraries in C take their memory themselves, and their bindings panic if they get none.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match std::io::Error::last_os_error().raw_os_error() {
        Some(libc::ENOMEM) => checked::out_of_memory(),
        _ => report(panic),
    }));
}

#[cfg(not(unix))]
pub fn prepare_for_limits() {}

#[cfg(unix)]
#[expect(unsafe_code, reason = "an allocator is an unsafe trait")]
mod checked {
    use std::alloc::{GlobalAlloc, Layout, System};

    /// The system's allocator. Where that fails, Rust would abort, with a core dump and a temporary file left behind.
    struct Checked;

    #[global_allocator]
    static ALLOCATOR: Checked = Checked;

    pub fn out_of_memory() -> ! {
        crate::io::signals::fail_at_once(
            "gramz: out of memory; fewer threads (-T), smaller blocks (-B) or a lower level need less\n",
        )
    }

    #[inline]
    fn checked(memory: *mut u8) -> *mut u8 {
        if memory.is_null() { out_of_memory() } else { memory }
    }

    // SAFETY: each method passes its arguments on to the system's allocator, and returns its result or does not return.
    unsafe impl GlobalAlloc for Checked {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            checked(unsafe { System.alloc(layout) })
        }

        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            checked(unsafe { System.alloc_zeroed(layout) })
        }

        unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            checked(unsafe { System.realloc(memory, layout, size) })
        }

        unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
            unsafe { System.dealloc(memory, layout) }
        }
    }
}
