//! Tunes glibc's allocator for coding blocks.
//!
//! Each block allocates and frees tens of megabytes. By default glibc hands them back to the kernel, which then
//! faults them in again 4 KiB at a time. Keeping them, in huge pages, removes most of the page faults.

/// Does nothing if the user has tuned the allocator.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "mallopt and madvise have no safe interface")]
pub fn tune_for_blocks() {
    /// Address space only: a page takes memory once it is used.
    const HEAP_SIZE: i32 = 256 << 20;
    /// The most that glibc allows.
    const LARGEST_KEPT: i32 = 32 << 20;
    const HUGE_PAGE: usize = 2 << 20;
    const DEFAULT_TOP_PAD: i32 = 128 << 10;

    if std::env::var_os("GLIBC_TUNABLES").is_some() {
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
