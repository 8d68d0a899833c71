//! Makes a large allocation a fault. Without a sanitizer, libFuzzer sees only memory that is touched and held.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

const DEFAULT_LIMIT: usize = 1 << 30;

static HELD: AtomicUsize = AtomicUsize::new(0);
static LIMIT: AtomicUsize = AtomicUsize::new(DEFAULT_LIMIT);

/// Runs `work`, and aborts if it ever holds more than `bytes` of new memory.
pub fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    LIMIT.store(HELD.load(Relaxed) + bytes, Relaxed);
    let result = work();
    LIMIT.store(DEFAULT_LIMIT, Relaxed);
    result
}

fn grant(bytes: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if HELD.fetch_add(bytes, Relaxed).saturating_add(bytes) <= LIMIT.load(Relaxed) {
        return allocate();
    }
    // The report of the failure needs memory too.
    LIMIT.store(usize::MAX, Relaxed);
    std::ptr::null_mut()
}

struct Metered;

#[global_allocator]
static ALLOCATOR: Metered = Metered;

// SAFETY: each call goes to the system's allocator as it is, or fails with a null pointer.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        grant(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        grant(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        HELD.fetch_sub(layout.size(), Relaxed);
        grant(size, || unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}
